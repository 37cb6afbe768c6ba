"""The keywords of each function, for type checkers. tests/test_keyword_types.py writes this file."""

from collections.abc import Iterable
from typing import TypedDict

from ._progress import Progress
from ._types import AnyLaw, AnyModel, Assignments, Column, Conditions, Data, Date, Label, Path

# fmt: off


class _OptionsOfEveryCommand(TypedDict, total=False):
    progress: Progress
    level: float | None
    significance: float | Iterable[float] | None
    seed: int | None
    threads: int | None
    define: AnyModel | Iterable[AnyModel] | None


class _FileFormat(TypedDict, total=False):
    sheet: Label | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    skip_rows: int | None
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
    divide_by: float | None
    group_by: Column | None


class _Layout(TypedDict, total=False):
    layout: str | None
    suspensions_at: str | None
    at_start: int | None
    ship_age: float | None
    returns: str | None
    warranty: float | None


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
    end: float | None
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
    life: float | Iterable[float] | None
    at: float | Iterable[float] | None
    bootstrap: int | None


class CompareKeywords(_OptionsOfEveryCommand, _FileFormat, _Columns, _Layout, _Dates, total=False):
    models: AnyModel | Iterable[AnyModel] | None
    model: AnyModel | Iterable[AnyModel] | None
    method: str | None
    rank_by: str | None
    interval: str | None
    bound: str | None
    stopped_at: str | None
    life: float | Iterable[float] | None
    at: float | Iterable[float] | None
    bootstrap: int | None


class TestKeywords(_OptionsOfEveryCommand, _FileFormat, _Columns, _Layout, _Dates, total=False):
    model: AnyModel | None
    method: str | None
    fix: Assignments | None
    interval: str | None
    bound: str | None
    stopped_at: str | None
    life: float | Iterable[float] | None
    at: float | Iterable[float] | None
    classes: int | None
    boundaries: float | Iterable[float] | None
    quantile_classes: int | None
    tests: str | Iterable[str] | None
    bootstrap: int | None
    bootstrap_chi_square: bool | None
    resolution: float | None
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
    life: float | Iterable[float] | None
    at: float | Iterable[float] | None
    bootstrap: int | None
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
    divide_by: float | None
    terms: str | None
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
    bootstrap: int | None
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
    divide_by: float | None
    terms: str | None
    form: str | None
    on: Assignments | None
    use: Conditions | None
    steps: Data | None
    strata: Label | Iterable[Label] | None
    along: Column | None
    horizons: float | Iterable[float] | None
    horizon: float | Iterable[float] | None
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
    at: float | Iterable[float] | None
    bootstrap: int | None
    costs: tuple[float, float] | str | None
    group_by: Column | None
    time_label: str | None
    life: float | Iterable[float] | None
    terms: str | None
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
    divide_by: float | None
    lifetimes: bool | None
    process: bool | None
    gaps: bool | None
    grouped: bool | None
    since: Date | None
    end: float | None
    system: Label | None
    system_column: Column | None
    start: Column | None
    wide: bool | None
    window: float | None
    alpha_interval: str | None
    beta_interval: str | None
    replicates: int | None
    mcf: bool | None


class ModesKeywords(_OptionsOfEveryCommand, _FileFormat, _Layout, _Dates, _FailureModes, total=False):
    model: AnyModel | None
    fix: Assignments | None
    interval: str | None
    bound: str | None
    stopped_at: str | None
    life: float | Iterable[float] | None
    at: float | Iterable[float] | None
    bootstrap: int | None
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
    divide_by: float | None


class WeibayesKeywords(_OptionsOfEveryCommand, _FileFormat, _Columns, _Layout, _Dates, total=False):
    shape: float | None
    life: float | Iterable[float] | None
    at: float | Iterable[float] | None
    bound: str | None
    stopped_at: str | None
    reliability: float | None
    mean_life: float | None


class PlanKeywords(_OptionsOfEveryCommand, total=False):
    reliability: float | None
    at: float | None
    mean_life: float | None
    mtbf: float | None
    model: AnyModel | None
    fix: Assignments | None
    failures: int | None
    test_time: float | None
    units: int | None
    life_ratios: float | Iterable[float] | None
    true_reliabilities: float | Iterable[float] | None


class ForecastKeywords(_OptionsOfEveryCommand, _FileFormat, _Dates, total=False):
    model: AnyModel | None
    fix: Assignments | None
    bound: str | None
    bootstrap: int | None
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
    divide_by: float | None
    layout: str | None
    suspensions_at: str | None
    at_start: int | None
    ship_age: float | None
    returns: str | None
    horizons: float | Iterable[float] | None
    horizon: float | Iterable[float] | None
    renew: bool | None
    warranty: float | None


class DescribeKeywords(_OptionsOfEveryCommand, _FileFormat, _Layout, _Dates, total=False):
    at: float | Iterable[float] | None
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
    divide_by: float | None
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
    divide_by: float | None


class EvalKeywords(_OptionsOfEveryCommand, total=False):
    at: float | Iterable[float] | None
    quantile: float | Iterable[float] | None
    reliability: float | Iterable[float] | None
    costs: tuple[float, float] | str | None
    k_out_of_n: tuple[float, float] | str | None


class SampleKeywords(_OptionsOfEveryCommand, total=False):
    n: int | None
    censor_at: float | None
    output: Path | None


class StressStrengthKeywords(_OptionsOfEveryCommand, total=False):
    strength: AnyLaw | None
    stress: AnyLaw | None
    replicates: int | None


class ProcessKeywords(_OptionsOfEveryCommand, _FileFormat, total=False):
    gaps: bool | None
    grouped: bool | None
    end: float | None
    system: Label | None
    window: float | None
    alpha_interval: str | None
    beta_interval: str | None
    replicates: int | None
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
    n: int | Iterable[int] | None
    methods: str | Iterable[str] | None
    method: str | Iterable[str] | None
    replicates: int | None
    tests: str | Iterable[str] | None
    classes: int | None
    boundaries: float | Iterable[float] | None
    quantile_classes: int | None
    bootstrap: int | None
    fit: AnyModel | None
    fix: Assignments | None
    censor: float | None
    censor_at: float | None
    censor_uniform: float | None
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
