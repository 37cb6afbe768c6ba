//! What a command makes.

use lifedist_estimate::regression::Regression;
use lifedist_input::DataSet;
use lifedist_report::{Document, View};
use lifedist_study::Shard;

use crate::draws::Draws;

pub enum Product {
    View(View),
    /// With the best fit, which can predict at further conditions.
    Regression(View, Box<Regression>),
    /// A picture or a page.
    Document(Document),
    Draws(Draws),
    Shard(Shard),
    DataSet(&'static DataSet),
    Script(Vec<u8>),
}
