mod flags;
pub use flags::LifetimeInput;
