"""The keywords of each function, for type checkers. tests/test_keyword_types.py writes this file."""

from collections.abc import Iterable
from typing import TypedDict

from ._progress import Progress
from ._types import AnyLaw, AnyModel, Assignments, Column, Conditions, Data, Date, Label, Number, Path, Whole

# fmt: off


class _OptionsOfEveryCommand(TypedDict, total=False):
    progress: Progress
    level: Number | None
    significance: Number | Iterable[Number] | None
    seed: Whole | None
    threads: Whole | None
    define: AnyModel | Iterable[AnyModel] | None


class _FileFormat(TypedDict, total=False):
    sheet: Label | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    skip_rows: Whole | None
    header: bool | None
    list: bool | None
    totals: str | None


class _Columns(TypedDict, total=False):
    time: Column | None
    event: Column | None
    censored: Column | None
    failure_code: Label | Iterable[Label] | None
    lower: Column | None
    upper: Column | None
    count: Column | None
    entry: Column | None
    truncation: Column | None
    ignore: Label | Iterable[Label] | None
    divide_by: Number | None
    group_by: Column | None


class _Layout(TypedDict, total=False):
    layout: str | None
    suspensions_at: str | None
    at_start: Whole | None
    ship_age: Number | None
    returns: str | None
    warranty: Number | None


class _Dates(TypedDict, total=False):
    installed: Column | None
    failed_on: Column | None
    removed: Column | None
    as_of: Date | None
    records_from: Date | None
    dates: str | None
    unit: str | None


class _RepairableSystems(TypedDict, total=False):
    lifetimes: bool | None
    process: bool | None
    gaps: bool | None
    grouped: bool | None
    since: Date | None
    end: Number | None
    system: Label | None
    system_column: Column | None
    start: Column | None
    wide: bool | None


class _FailureModes(TypedDict, total=False):
    mode: Column | None
    model_of: Assignments | None
    unknown_mode: Label | Iterable[Label] | None


class FitKeywords(_OptionsOfEveryCommand, _FileFormat, _Columns, _Layout, _Dates, total=False):
    model: AnyModel | None
    method: str | None
    fix: Assignments | None
    interval: str | None
    bound: str | None
    stopped_at: str | None
    life: Number | Iterable[Number] | None
    at: Number | Iterable[Number] | None
    bootstrap: Whole | None


class CompareKeywords(_OptionsOfEveryCommand, _FileFormat, _Columns, _Layout, _Dates, total=False):
    models: AnyModel | Iterable[AnyModel] | None
    model: AnyModel | Iterable[AnyModel] | None
    method: str | None
    rank_by: str | None
    interval: str | None
    bound: str | None
    stopped_at: str | None
    life: Number | Iterable[Number] | None
    at: Number | Iterable[Number] | None
    bootstrap: Whole | None


class TestKeywords(_OptionsOfEveryCommand, _FileFormat, _Columns, _Layout, _Dates, total=False):
    model: AnyModel | None
    method: str | None
    fix: Assignments | None
    interval: str | None
    bound: str | None
    stopped_at: str | None
    life: Number | Iterable[Number] | None
    at: Number | Iterable[Number] | None
    classes: Whole | None
    boundaries: Number | Iterable[Number] | None
    quantile_classes: Whole | None
    tests: str | Iterable[str] | None
    bootstrap: Whole | None
    bootstrap_chi_square: bool | None
    resolution: Number | None
    observed_information: bool | None
    working: bool | None
    known_parameter_ks: bool | None
    against: AnyModel | None


class RegressKeywords(_OptionsOfEveryCommand, _FileFormat, _Layout, _Dates, total=False):
    model: AnyModel | Iterable[AnyModel] | None
    models: AnyModel | Iterable[AnyModel] | None
    rank_by: str | None
    fix: Assignments | None
    interval: str | None
    bound: str | None
    stopped_at: str | None
    life: Number | Iterable[Number] | None
    at: Number | Iterable[Number] | None
    bootstrap: Whole | None
    time: Column | None
    event: Column | None
    censored: Column | None
    failure_code: Label | Iterable[Label] | None
    lower: Column | None
    upper: Column | None
    count: Column | None
    entry: Column | None
    truncation: Column | None
    ignore: Label | Iterable[Label] | None
    divide_by: Number | None
    terms: str | Iterable[str] | None
    form: str | None
    on: Assignments | None
    use: Conditions | None
    steps: Data | None
    strata: Label | Iterable[Label] | None
    tested_at: Conditions | None
    residuals: bool | None
    save: Path | None


class PlotKeywords(_OptionsOfEveryCommand, _FileFormat, _Layout, _Dates, _RepairableSystems, _FailureModes, total=False):
    output: Path | None
    kind: str | None
    model: AnyModel | Iterable[AnyModel] | None
    models: AnyModel | Iterable[AnyModel] | None
    method: str | None
    fix: Assignments | None
    paper: str | None
    quantity: str | None
    interval: str | None
    bound: str | None
    stopped_at: str | None
    bootstrap: Whole | None
    no_band: bool | None
    title: str | None
    time_label: str | None
    group_by: Column | None
    time: Column | None
    event: Column | None
    censored: Column | None
    failure_code: Label | Iterable[Label] | None
    lower: Column | None
    upper: Column | None
    count: Column | None
    entry: Column | None
    truncation: Column | None
    ignore: Label | Iterable[Label] | None
    divide_by: Number | None
    terms: str | Iterable[str] | None
    form: str | None
    on: Assignments | None
    use: Conditions | None
    steps: Data | None
    strata: Label | Iterable[Label] | None
    along: Column | None
    horizons: Number | Iterable[Number] | None
    horizon: Number | Iterable[Number] | None
    renew: bool | None


class ReportKeywords(_OptionsOfEveryCommand, _FileFormat, _Layout, _Dates, _FailureModes, total=False):
    output: Path | None
    models: AnyModel | Iterable[AnyModel] | None
    model: AnyModel | Iterable[AnyModel] | None
    method: str | None
    rank_by: str | None
    interval: str | None
    bound: str | None
    stopped_at: str | None
    at: Number | Iterable[Number] | None
    bootstrap: Whole | None
    costs: tuple[float, float] | str | None
    group_by: Column | None
    time_label: str | None
    life: Number | Iterable[Number] | None
    terms: str | Iterable[str] | None
    form: str | None
    on: Assignments | None
    use: Conditions | None
    steps: Data | None
    strata: Label | Iterable[Label] | None
    time: Column | None
    event: Column | None
    censored: Column | None
    failure_code: Label | Iterable[Label] | None
    lower: Column | None
    upper: Column | None
    count: Column | None
    entry: Column | None
    truncation: Column | None
    ignore: Label | Iterable[Label] | None
    divide_by: Number | None
    lifetimes: bool | None
    process: bool | None
    gaps: bool | None
    grouped: bool | None
    since: Date | None
    end: Number | None
    system: Label | None
    system_column: Column | None
    start: Column | None
    wide: bool | None
    window: Number | None
    alpha_interval: str | None
    beta_interval: str | None
    replicates: Whole | None
    mcf: bool | None


class ModesKeywords(_OptionsOfEveryCommand, _FileFormat, _Layout, _Dates, _FailureModes, total=False):
    model: AnyModel | None
    fix: Assignments | None
    interval: str | None
    bound: str | None
    stopped_at: str | None
    life: Number | Iterable[Number] | None
    at: Number | Iterable[Number] | None
    bootstrap: Whole | None
    plot: Path | None
    time: Column | None
    event: Column | None
    censored: Column | None
    failure_code: Label | Iterable[Label] | None
    lower: Column | None
    upper: Column | None
    count: Column | None
    entry: Column | None
    truncation: Column | None
    ignore: Label | Iterable[Label] | None
    divide_by: Number | None


class WeibayesKeywords(_OptionsOfEveryCommand, _FileFormat, _Columns, _Layout, _Dates, total=False):
    shape: Number | None
    life: Number | Iterable[Number] | None
    at: Number | Iterable[Number] | None
    bound: str | None
    stopped_at: str | None
    reliability: Number | None
    mean_life: Number | None


class PlanKeywords(_OptionsOfEveryCommand, total=False):
    reliability: Number | None
    at: Number | None
    mean_life: Number | None
    mtbf: Number | None
    model: AnyModel | None
    fix: Assignments | None
    failures: Whole | None
    test_time: Number | None
    units: Whole | None
    life_ratios: Number | Iterable[Number] | None
    true_reliabilities: Number | Iterable[Number] | None


class ForecastKeywords(_OptionsOfEveryCommand, _FileFormat, _Dates, total=False):
    model: AnyModel | None
    fix: Assignments | None
    bound: str | None
    bootstrap: Whole | None
    each_unit: bool | None
    plot: Path | None
    time: Column | None
    event: Column | None
    censored: Column | None
    failure_code: Label | Iterable[Label] | None
    lower: Column | None
    upper: Column | None
    count: Column | None
    entry: Column | None
    truncation: Column | None
    ignore: Label | Iterable[Label] | None
    divide_by: Number | None
    layout: str | None
    suspensions_at: str | None
    at_start: Whole | None
    ship_age: Number | None
    returns: str | None
    horizons: Number | Iterable[Number] | None
    horizon: Number | Iterable[Number] | None
    renew: bool | None
    warranty: Number | None


class DescribeKeywords(_OptionsOfEveryCommand, _FileFormat, _Layout, _Dates, total=False):
    at: Number | Iterable[Number] | None
    time: Column | None
    event: Column | None
    censored: Column | None
    failure_code: Label | Iterable[Label] | None
    lower: Column | None
    upper: Column | None
    count: Column | None
    entry: Column | None
    truncation: Column | None
    ignore: Label | Iterable[Label] | None
    divide_by: Number | None
    group_by: Column | None
    strata: Label | Iterable[Label] | None


class ReadKeywords(_OptionsOfEveryCommand, _FileFormat, _Layout, _Dates, _RepairableSystems, total=False):
    group_by: Column | None
    time: Column | None
    event: Column | None
    censored: Column | None
    failure_code: Label | Iterable[Label] | None
    lower: Column | None
    upper: Column | None
    count: Column | None
    entry: Column | None
    truncation: Column | None
    ignore: Label | Iterable[Label] | None
    divide_by: Number | None


class EvalKeywords(_OptionsOfEveryCommand, total=False):
    at: Number | Iterable[Number] | None
    quantile: Number | Iterable[Number] | None
    reliability: Number | Iterable[Number] | None
    costs: tuple[float, float] | str | None
    k_out_of_n: tuple[float, float] | str | None


class SampleKeywords(_OptionsOfEveryCommand, total=False):
    n: Whole | None
    censor_at: Number | None
    output: Path | None


class StressStrengthKeywords(_OptionsOfEveryCommand, total=False):
    strength: AnyLaw | None
    stress: AnyLaw | None
    replicates: Whole | None


class ProcessKeywords(_OptionsOfEveryCommand, _FileFormat, total=False):
    gaps: bool | None
    grouped: bool | None
    end: Number | None
    system: Label | None
    window: Number | None
    alpha_interval: str | None
    beta_interval: str | None
    replicates: Whole | None
    mcf: bool | None
    bound: str | None
    system_column: Column | None
    time: Column | None
    event: Column | None
    censored: Column | None
    failure_code: Label | Iterable[Label] | None
    start: Column | None
    count: Column | None
    wide: bool | None
    ignore: Label | Iterable[Label] | None
    installed: Column | None
    failed_on: Column | None
    removed: Column | None
    as_of: Date | None
    records_from: Date | None
    dates: str | None
    unit: str | None
    since: Date | None


class StudyKeywords(_OptionsOfEveryCommand, total=False):
    n: Whole | Iterable[Whole] | None
    methods: str | Iterable[str] | None
    method: str | Iterable[str] | None
    replicates: Whole | None
    tests: str | Iterable[str] | None
    classes: Whole | None
    boundaries: Number | Iterable[Number] | None
    quantile_classes: Whole | None
    bootstrap: Whole | None
    fit: AnyModel | None
    fix: Assignments | None
    censor: Number | None
    censor_at: Number | None
    censor_uniform: Number | None
    shard: tuple[float, float] | str | None
    output: Path | None


class MergeKeywords(_OptionsOfEveryCommand, total=False):
    output: Path | None


class CheckKeywords(_OptionsOfEveryCommand, total=False):
    pass


class ModelsKeywords(_OptionsOfEveryCommand, total=False):
    pass


class DataKeywords(_OptionsOfEveryCommand, total=False):
    pass
