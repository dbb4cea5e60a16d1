//! From a file's bytes to its text: archives and encodings.

pub mod archive;
pub mod encoding;
pub mod parts;
