//! What headers and labels mean, in English and French.

/// What a column holds, to judge by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Time,
    /// A name such as `hours`, which is the time only if no column has a better name.
    Measure,
    /// A flag whose 1 is a failure.
    Event,
    /// A flag whose 1 is a survivor.
    Censored,
    /// A flag whose 1 could be either.
    State,
    Lower,
    Upper,
    Count,
    Entry,
    Truncation,
    System,
    RowNumber,
}

const ROLES: &[(Role, &str)] = &[
    (
        Role::Time,
        "time times t value values lifetime lifetimes life duration durations ttf tbf failuretime failuretimes \
         timetofailure timestofailure survivaltime stateendtime timetofors temps duree durees dureedevie \
         dureesdevie tempsdevie tempsdesurvie tempsdedefaillance tempsdefonctionnement valeur valeurs",
    ),
    (Role::Measure, "x age ages mileage kilometrage gap gaps"),
    (
        Role::Event,
        "event status eventobserved observed failed failure fail dead death delta evenement statut \
         defaillance defaillant panne deces",
    ),
    (Role::Censored, "censored censor c iscensored rightcensored suspended suspension censure censuree"),
    (Role::State, "category state statefors fors fs cens censoring categorie etat"),
    (
        Role::Lower,
        "lower left start xl lowerbound starttime lastinspected debut inf borneinf borneinferieure gauche",
    ),
    (
        Role::Upper,
        "upper right end xr upperbound endtime stop foundfailed time2 \
         fin sup bornesup bornesuperieure droite",
    ),
    (
        Role::Count,
        "count counts n weights qty quantity freq frequency numberinstate effectif effectifs nombre quantite frequence",
    ),
    (Role::Entry, "entry entryage entrytime tl entree agedentree"),
    (Role::Truncation, "truncation truncationage truncationtime righttruncation righttruncated troncature"),
    (
        Role::System,
        "system systemid unit unitid id machine asset equipment aircraft vehicle serial serialnumber systeme \
         unite equipement appareil avion vehicule",
    ),
    (Role::RowNumber, "no nr num numero index row rank obs i rang ordre unnamed0"),
];

const UNITS: &str = "h hr hrs hour hours heure heures s sec seconds secondes ms min minutes d day days j jour jours \
    week weeks semaines month months mois y yr year years an ans annees cycle cycles km mi miles mm m kg mpa gpa";

/// The letters and digits of a short text, in lower case and without accents.
pub struct Folded {
    bytes: [u8; 32],
    length: usize,
}

impl Folded {
    /// A text too long to be a known word folds to nothing.
    pub fn new(text: &str) -> Self {
        let mut folded = Self { bytes: [0; 32], length: 0 };
        for c in text.chars().filter(|c| c.is_alphanumeric()) {
            let Some(byte) = folded.bytes.get_mut(folded.length) else { return Self { length: 0, ..folded } };
            *byte = match c {
                _ if c.is_ascii() => c.to_ascii_lowercase() as u8,
                'à' | 'â' | 'À' | 'Â' => b'a',
                'ç' | 'Ç' => b'c',
                'é' | 'è' | 'ê' | 'ë' | 'É' | 'È' | 'Ê' | 'Ë' => b'e',
                'î' | 'ï' | 'Î' | 'Ï' => b'i',
                'ô' | 'Ô' => b'o',
                'ù' | 'û' | 'Ù' | 'Û' => b'u',

                _ => b'?',
            };
            folded.length += 1;
        }
        folded
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Whether it is one of these space-separated words.
    pub fn is_in(&self, words: &str) -> bool {
        words.as_bytes().split(|&byte| byte == b' ').any(|word| word == self.as_bytes())
    }
}

/// The name without what follows it in brackets.
pub fn stem(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name).trim()
}

fn words(name: &str) -> impl Iterator<Item = Folded> {
    name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(Folded::new)
}

/// Whether `name` has one of these space-separated words.
pub fn has_word(name: &str, among: &str) -> bool {
    words(name).any(|word| word.is_in(among))
}

/// Whether every word of `name` is a unit, or is in one of these lists.
pub fn only_has_words(name: &str, lists: &[&str]) -> bool {
    words(name).all(|word| word.is_in(UNITS) || lists.iter().any(|list| word.is_in(list)))
}

/// Whether a word of `name` starts with one of these space-separated stems. `TrunTime` has two words.
pub fn mentions(name: &str, stems: &str) -> bool {
    let mut previous = ' ';
    name.char_indices().take(200).any(|(at, c)| {
        let starts_word =
            c.is_alphabetic() && (!previous.is_alphabetic() || previous.is_lowercase() && c.is_uppercase());
        previous = c;
        starts_word && {
            let end = name[at..].char_indices().nth(24).map_or(name.len(), |(length, _)| at + length);
            let rest = Folded::new(&name[at..end]);
            let tails = [Some(rest.as_bytes()), rest.as_bytes().strip_prefix(b"date")];
            stems
                .split_whitespace()
                .any(|stem| tails.iter().flatten().any(|tail| tail.starts_with(stem.as_bytes())))
        }
    })
}

/// Whether `name` speaks of a time, an age or a unit of use.
pub fn speaks_of_time(name: &str) -> bool {
    mentions(name, "time temps duration duree life ttf tbf mileage odometer distance kilomet")
        || has_word(name, "age ages")
        || words(name).any(|word| word.is_in(UNITS) && !word.is_in("s d j y m an ms mm min kg mpa gpa"))
}

/// The words that may stand beside the main one in the header of a count or an age.
const PLAIN_WORDS: &str = "n no nb num number nombre count qty quantity of de des du units items total cum cumul \
    cumulative time times temps age ages at to in by per the right interval period still end test service";

/// Whether `name` is what some trades call their failures when they count them.
pub fn counts_failures(name: &str) -> bool {
    is_plainly(name, "breaks bursts rejects")
}

/// Whether `name` has one of these words, and no other that could change its subject, as `lost production` has.
pub fn is_plainly(name: &str, among: &str) -> bool {
    has_word(stem(name), among) && only_has_words(stem(name), &[among, PLAIN_WORDS])
}

/// Whether `name` speaks of failures, and not of their absence.
pub fn speaks_of_failures(name: &str) -> bool {
    let is_named =
        mentions(name, "fail defaill panne death dead died deces events nevent ttf cracked broke defective")
            || Folded::new(stem(name)).is_in("f")
            || counts_failures(name);
    is_named && !speaks_of_survivors(name)
}

/// Whether `name` speaks of units that had not failed when they were last seen.
pub fn speaks_of_survivors(name: &str) -> bool {
    let is_named = mentions(
        name,
        "susp cens surviv withdraw unfail nonfail notfail runout stillrun stillwork stillin stillalive",
    ) && !mentions(name, "survival left intervalcens")
        && !speaks_of_conditions(name.trim_start_matches("No").trim_start_matches("no"));
    is_named
        || is_plainly(name, "lost losses running remaining alive removed removals retired restants")
            && !mentions(name, "runningtotal")
        || Folded::new(stem(name)).is_in("s")
}

/// Whether `name` speaks of truncation, on either side.
pub fn speaks_of_truncation(name: &str) -> bool {
    mentions(name, "trunc ltrunc rtrunc lefttrunc righttrunc trunt truna tronc") || has_word(name, "trun")
}

/// Whether `name` speaks of something that units have or undergo, and that is not an age.
pub fn speaks_of_conditions(name: &str) -> bool {
    let stems = "temper celsius kelvin volt load stress press speed rpm humid weight mass cost price dose power torque \
        size diam length width thick current force strength charge tension cout prix";
    mentions(name, stems)
        || has_word(
            name,
            "temp id no lot batch serial part code line site group order wo ticket kv mpa kg mm",
        )
}

/// Whether `name` speaks of how long a repair took.
pub fn speaks_of_repairs(name: &str) -> bool {
    mentions(name, "down repair labo ttr outage")
}

/// Whether `name` has the unit of a frequency, as `Freq (Hz)` and `n (rpm)` have.
fn is_frequency(name: &str) -> bool {
    has_word(name, "hz khz rpm cpm")
}

/// Whether `name` speaks of a running total.
pub fn speaks_of_accumulation(name: &str) -> bool {
    mentions(name, "cum accum runningtotal todate sofar")
}

/// Whether `name` speaks of the size of a shipment.
pub fn speaks_of_shipments(name: &str) -> bool {
    mentions(
        name,
        "ship sold sale produc built deliver qty quantit units size volume popul install vent vendu livr expedi",
    ) || has_word(name, "n count number nombre")
}

/// Whether `text` is only a unit, as in `h` or `in hours`.
pub fn is_unit(text: &str) -> bool {
    has_word(text, UNITS) && words(text).all(|word| word.is_in(UNITS) || word.is_in("in en"))
}

pub fn role(name: &str) -> Option<Role> {
    let exact = |name: &str| {
        let folded = Folded::new(name);
        ROLES.iter().find(|(_, names)| folded.is_in(names)).map(|&(role, _)| role)
    };
    let (name, bracket) = (stem(name), name.find(['(', '[']).map_or("", |at| &name[at..]));
    if name.len() > 64 {
        return None;
    }
    if name == "#" || name.eq_ignore_ascii_case("n°") {
        return Some(Role::RowNumber);
    }
    let before_unit = |(at, _): (usize, &str)| {
        let role = exact(&name[..at]).filter(|_| is_unit(&name[at..]))?;
        matches!(
            role,
            Role::Time | Role::Measure | Role::Lower | Role::Upper | Role::Entry | Role::Truncation
        )
        .then_some(role)
    };
    exact(name)
        .filter(|&role| role != Role::Count || !is_frequency(bracket))
        .map(|role| if role == Role::Count && has_word(bracket, "cycles") { Role::Measure } else { role })
        .or_else(|| name.match_indices([' ', '_', '/', ',', '.', '-']).find_map(before_unit))
        .or_else(|| (name.len() > 1 && is_unit(name)).then_some(Role::Measure))
}

/// Whether an unknown name speaks of failure or censoring.
pub fn hints_at_flag(name: &str) -> bool {
    let stems =
        ["cens", "susp", "surviv", "status", "statut", "fail", "defaill", "event", "panne", "outcome"];
    let is_descriptive = has_word(name, "mode cause date id no number description comment code type");
    let has_stem = |word: Folded| stems.iter().any(|stem| word.as_bytes().starts_with(stem.as_bytes()));
    !is_descriptive && words(name).any(has_stem) || counts_failures(name)
}

/// Whether an unknown name speaks of how many.
pub fn hints_at_count(name: &str) -> bool {
    let is_identifier = has_word(name, "serial part batch lot id row serie");
    !is_identifier
        && !is_frequency(name)
        && has_word(
            name,
            "n nb nbr number nombre count counts qty qte quantity freq units weight poids failures",
        )
}

/// Whether two names differ only in case, accents and punctuation.
pub fn same_name(a: &str, b: &str) -> bool {
    let folded = Folded::new(a);
    let is_latin = !folded.as_bytes().is_empty() && !folded.as_bytes().contains(&b'?');
    a == b
        || is_latin && folded.as_bytes() == Folded::new(b).as_bytes()
        || a.to_lowercase() == b.to_lowercase()
}
