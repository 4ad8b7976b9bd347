use serde::{Deserialize, Serialize};

/// How one value was read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// Its keyword: "burst".
    pub name: String,
    /// The value as written: "5kb".
    pub written: String,
    /// What that means: "5,120 bytes (kb is 1,024 bytes)".
    pub meaning: String,
    /// Whether the model uses it.
    pub modelled: bool,
}
