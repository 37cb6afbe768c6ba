#![doc = include_str!("../README.md")]

mod error;
mod figures;
mod forecast;
mod goal;
mod levelling_off;
mod modes;
mod plan;
mod warning;
mod weibayes;
mod words;

pub use error::{Error, Result};
pub use figures::{Figure, Life, Lives, Share};
pub use forecast::{Fleet, Forecast, Forecaster, Horizon, Rival, UnitAtRisk};
pub use goal::Goal;
pub use levelling_off::{LevellingOff, LongTail};
pub use modes::{Mode, ModeAnalyser, ModeAnalysis, ModeSample, ObservedShare, SystemLives};
pub use plan::{Pass, Plan, Planner};
pub use warning::Warning;
pub use weibayes::{Demonstration, Weibayes, WeibayesBounds};
