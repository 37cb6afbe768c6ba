//! The report on lifetimes.

use lifedist_estimate::{Comparison, Fit, Status};
use lifedist_gof::Tester;

use super::{Page, maintenance, replacement};
use crate::failure::Result;
use crate::flags::{Ranking, Settings, Wanted};
use crate::input::Data;
use crate::output::{View, rounded};
use crate::plot::{Band, Group, Kind, Profiled, Scene};
use crate::views::{counts, goodness, ranking};

pub struct Request<'a> {
    pub ranking: &'a Ranking,
    pub wanted: Wanted<'a>,
    pub test_refits: Option<u64>,
    pub costs: Option<(f64, f64)>,
    pub time_label: String,
}

/// Up to this size, a bootstrap of the tests takes seconds at most.
const MOST_UNITS_TO_BOOTSTRAP: u64 = 2000;
const TEST_REFITS: u64 = 999;
const MODELS_DRAWN: usize = 3;

pub fn of_lifetimes(page: &mut Page, data: &Data, request: &Request, settings: &Settings) -> Result<()> {
    let (sample, criterion) = (&data.sample, request.ranking.rank_by);
    let comparison = request.ranking.compare(sample)?;
    let best = &comparison.fits[0];
    let (ranked, chosen) = ranking::view(&comparison, criterion, &request.wanted, settings)?;
    page.summary.extend([counts::of_sample(sample), choice(&comparison, request)]);
    page.summary.extend(ranking::near_ties(&comparison, criterion));
    page.warn(ranked.warnings.iter().cloned());

    page.section("What was read");
    let (low, high) = sample.range();
    let range = format!("The times run from {} to {}", rounded(low, 10), rounded(high, 10));
    page.list(&[&[counts::of_sample(sample), range], &data.remarks.notes[..]].concat());

    page.section("Ranking of the models");
    page.blocks(&ranked.blocks);
    page.aside(
        "A lower criterion is better. The ranking compares the models; only the tests ask if one fits",
    );

    page.section(&format!("The chosen fit: {}", best.model()));
    page.blocks(&chosen.view(settings).blocks);
    ranked.notes.iter().for_each(|note| page.aside(note));
    let scene = Scene {
        groups: vec![Group {
            name: None,
            sample: sample.clone(),
            fits: comparison.fits.iter().take(MODELS_DRAWN).cloned().collect(),
        }],
        time_label: request.time_label.clone(),
        level: settings.level,
        band: Band::new(request.wanted.intervals, settings),
        paper: None,
        profiled: Some(Profiled::Life(0.1)),
    };
    page.figure("probability", Kind::Probability.figure(&scene));

    add_tests(page, best, request.test_refits, settings)?;
    maintenance::add(page, best, &chosen.lives, settings);
    replacement::add(page, best, &ranking::rivals(&comparison, criterion), request.costs);
    add_plots(page, scene);
    Ok(())
}

fn choice(comparison: &Comparison, request: &Request) -> String {
    let (best, criterion) = (&comparison.fits[0], request.ranking.rank_by);
    let values: Vec<String> =
        best.parameters().map(|(name, value)| format!("{name} {}", rounded(value, 5))).collect();
    let estimates = match best.status() {
        Status::Converged => format!("with {}", values.join(", ")),
        _ => "but its fit lies on a boundary; see the warnings".into(),
    };
    match comparison.fits.len() {
        1 => format!("The one model fitted is {}, {estimates}.", best.model()),
        count => format!("The best of {count} models by {criterion} is {}, {estimates}.", best.model()),
    }
}

fn add_tests(page: &mut Page, fit: &Fit, refits: Option<u64>, settings: &Settings) -> Result<()> {
    let (sample, significance) = (fit.sample(), settings.significance()?);
    let is_cheap = sample.size() <= MOST_UNITS_TO_BOOTSTRAP;
    let tester = match refits.or(is_cheap.then_some(TEST_REFITS)) {
        Some(count) => {
            Tester::new().with_bootstrap(settings.replicates(count, count)).with_bootstrapped_chi_square(true)
        }
        None => Tester::new(),
    };
    page.section("Do the data reject it?");
    let without_bootstrap = |cause| {
        page.aside(&format!("The tests have no bootstrap: {cause}"));
        Tester::new().run(fit)
    };
    let report = match tester.run(fit).or_else(without_bootstrap) {
        Ok(report) => report,
        Err(cause) => {
            let verdict = format!("The fit could not be tested: {cause}.");
            page.text(&verdict);
            page.summary.push(verdict);
            return Ok(());
        }
    };
    let (view, verdict) =
        (goodness::view(View::default(), &report, significance), report.verdict(significance)?);
    page.text(&verdict);
    page.blocks(&view.blocks);
    view.notes.iter().for_each(|note| page.aside(note));
    page.aside(
        "A small p-value speaks against the model. A large one does not prove it, least of all with few \
         failures or when the model was picked as the best for these same data",
    );
    if report.outcomes.iter().any(|outcome| outcome.rejects(significance)) {
        page.warn([format!(
            "the tests reject {}, so the lives and intervals taken from it may be wrong",
            fit.model()
        )]);
    }
    page.warn(view.warnings);
    page.summary.push(verdict);
    Ok(())
}

fn add_plots(page: &mut Page, mut scene: Scene) {
    let sample = scene.groups[0].sample.clone();
    let kinds = [
        ("survival", Kind::Survival),
        ("density", Kind::Density),
        ("hazard", Kind::Hazard),
        ("Q-Q", Kind::Qq),
    ];
    let mut figures = Vec::from(kinds.map(|(name, kind)| (name, kind.figure(&scene))));
    // A model whose profile cannot be followed is worth a word only if it is the chosen one.
    scene.groups[0].fits.truncate(1);
    figures.push(("profile", Kind::Profile.figure(&scene)));
    if sample.has_only_exact_and_right() {
        scene.groups[0].fits.clear();
        figures.push(("total-time-on-test", Kind::Ttt.figure(&scene)));
    } else {
        figures.push(("P-P", Kind::Pp.figure(&scene)));
    }
    page.section("Plots");
    page.gallery(figures);
}
