//! Why a command ends without a result.

pub type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// A command line that cannot be read, or that asks for help.
    #[error(transparent)]
    Flags(#[from] clap::Error),
    /// Flags that are wrong for any data.
    #[error("{0}")]
    Usage(String),
    /// A law's text that cannot be read, after the name of its file or flag.
    #[error("{0}: {1}")]
    Definition(String, lifedist_models::DefinitionError),
    /// Bad data, or a fit that failed.
    #[error("{0}")]
    Data(String),
    /// Every model or group failed, each for a reason of its own.
    #[error("{summary}")]
    AllFailed { summary: String, reasons: Vec<String> },
    #[error("cannot write the output: {0}")]
    Output(#[from] std::io::Error),
}

impl Failure {
    pub fn usage(cause: impl ToString) -> Self {
        Self::Usage(cause.to_string())
    }
}

impl From<lifedist_report::Error> for Failure {
    fn from(error: lifedist_report::Error) -> Self {
        match error {
            lifedist_report::Error::Settings(cause) => Self::Usage(cause),
            lifedist_report::Error::AllFailed { summary, reasons, .. } => {
                Self::AllFailed { summary, reasons }
            }
            _ => Self::Data(error.to_string()),
        }
    }
}

impl From<lifedist_input::Error> for Failure {
    fn from(error: lifedist_input::Error) -> Self {
        match error {
            lifedist_input::Error::Settings(cause) => Self::Usage(cause),
            _ => Self::Data(error.to_string()),
        }
    }
}

impl From<lifedist_field::Error> for Failure {
    fn from(error: lifedist_field::Error) -> Self {
        lifedist_report::Error::from(error).into()
    }
}

macro_rules! data_failures {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::Data(error.to_string())
            }
        }
    )*};
}
data_failures!(lifedist_core::Error, lifedist_process::Error);

impl From<lifedist_estimate::Error> for Failure {
    fn from(error: lifedist_estimate::Error) -> Self {
        lifedist_report::Error::from(error).into()
    }
}

impl From<lifedist_study::Error> for Failure {
    fn from(error: lifedist_study::Error) -> Self {
        match error {
            lifedist_study::Error::Gof(error) => lifedist_report::Error::from(error).into(),
            lifedist_study::Error::Unsuitable(reason) => Self::Usage(reason),
            _ => Self::Data(error.to_string()),
        }
    }
}
