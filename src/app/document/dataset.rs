//! The two CBD files of the EUA dataset: how to know and read them. index.html says where they are.

use sha2::{Digest, Sha256};

use crate::Error;
use crate::formats::import::{Choices, Layout, Role, delimited};
use crate::generate::{Points, Pool};

pub const NAME: &str = "EUA dataset, Melbourne CBD";

pub struct File {
    pub folder: &'static str,
    pub name: &'static str,
    sha256: &'static str,
}

/// The sites, then the users.
pub const FILES: [File; 2] = [
    File {
        folder: "edge-servers",
        name: "site-optus-melbCBD.csv",
        sha256: "c1031a8ff0f110e179beeabfaea53d42c15f30b0daf6c6522e8f17789c3979fb",
    },
    File {
        folder: "users",
        name: "users-melbcbd-generated.csv",
        sha256: "4ab470ecc719b410f7505ca1362c2a32317c0f0a4c429b349ea34aaa7c2c03f0",
    },
];

impl File {
    pub fn matches(&self, bytes: &[u8]) -> bool {
        bytes.len() < 1 << 20
            && Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect::<String>() == self.sha256
    }
}

/// Checks and reads the two files, given in the order of [`FILES`].
pub fn read(contents: [&[u8]; 2]) -> Result<Pool, Error> {
    let points = |index: usize, role: Role| -> Result<Points, Error> {
        if !FILES[index].matches(contents[index]) {
            return Err(Error::at(FILES[index].name, "its SHA-256 is not that of the published file"));
        }
        let choices = Choices { role: Some(role), ..Choices::default() };
        let sheet = delimited::sheet(String::from_utf8_lossy(contents[index]), &choices)?;
        Ok(sheet.read(&Layout::detect(&sheet.sample, "", &choices)?, &|_| ())?.points)
    };
    Ok(Pool { name: NAME.into(), sites: points(0, Role::Servers)?, users: points(1, Role::Users)? })
}
