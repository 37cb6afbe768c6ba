mod flags;
pub use flags::ProcessInput;
