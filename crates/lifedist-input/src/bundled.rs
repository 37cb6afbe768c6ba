//! The published data sets that `@name` stands for.

/// A data set built into the program.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DataSet {
    /// What follows the `@`.
    pub name: &'static str,
    /// What the values are, and what to know before using them.
    pub description: &'static str,
    /// Who published them.
    pub credit: &'static str,
    /// The data, with a header.
    pub csv: &'static str,
}

macro_rules! data_sets {
    ($($name:literal, $credit:literal, $description:literal;)*) => {
        &[$(DataSet {
            name: $name,
            description: $description,
            credit: $credit,
            csv: include_str!(concat!("../data/", $name, ".csv")),
        }),*]
    };
}

/// Every bundled data set, in alphabetical order.
pub const DATA_SETS: &[DataSet] = data_sets! {
    "aircon", "Linhart and Zucchini (1986)",
        "30 failure times of an air-conditioning system, with ties";
    "bearing-cage", "Abernethy et al. (1983)",
        "Ages of 1703 bearing cages, of which 6 failed";
    "boeing", "Proschan (1963)",
        "213 air-conditioning failures of 13 Boeing 720 aircraft, in cumulative operating hours; for `process`";
    "breast-cancer", "Lee and Wang (2003), as printed by Nouadri (2025)",
        "121 survival times of breast cancer patients, divided by 10";
    "burn-in", "Invented",
        "Hours of 2000 boards, whose 41 failures level off; for `limited-weibull`";
    "carbon-fibre", "Bader and Priest (1982), as printed by Nouadri (2025)",
        "69 strengths of carbon fibres in GPa, each less 1: these are not the measured strengths";
    "components", "Lai et al. (2006), as printed by Hamida and Dellal (2025)",
        "50 failure times of components";
    "floyd-river", "Mudholkar and Hutson (1996)",
        "39 annual floods of the Floyd River; some copies have 1940 for the 38th value, 2940";
    "glass-fuller", "Fuller et al. (1994), Proc. SPIE 2286, 419-430",
        "31 strengths of aircraft window glass";
    "head-neck", "Efron (1988), as printed by Hamida and Dellal (2025)",
        "45 survival times with head and neck cancer; a damaged copy of the usual 44, unfit for conclusions about the patients";
    "insulating-fluid", "Nelson (1972), IEEE Transactions on Reliability 21",
        "Minutes to breakdown of 76 specimens at seven voltages, in column kv; for `regress`";
    "kevlar", "Barlow et al. (1984); Andrews and Herzberg (1985)",
        "76 lives of Kevlar specimens under stress";
    "motorettes", "Nelson and Hahn (1972), as in Kalbfleisch and Prentice (1980)",
        "Hours to failure of 40 motorettes at four temperatures, in column celsius; for `regress`";
    "precipitation", "Hinkley (1977)",
        "30 totals of March precipitation in Minneapolis, in inches";
    "property-values", "Goschen (1887), through Pearson (1895)",
        "Values of 5,829,464 properties, grouped in 13 classes";
    "pumps", "Invented",
        "Hours of 80 pumps that fail by a seal, a bearing or an impeller, and a few by an unknown mode; for `modes`";
    "redesign", "Invented",
        "Hours of 12 redesigned parts on test, none of which failed; for `weibayes`";
    "remission", "Freireich et al. (1963); Gehan (1965)",
        "Weeks in remission of 42 patients with leukaemia, by column treatment; for `regress`";
    "repairable-items", "Murthy, Xie and Jiang (2004)",
        "30 times between failures of repairable items";
    "returns", "Invented",
        "A Nevada chart of a year's shipments and returns; read it with --ship-age 1 --warranty 6";
    "turbocharger", "Xu et al. (2003), Applied Soft Computing 2, 255-268",
        "40 failure times of turbochargers in thousands of hours, with ties";
};
