//! The two CBD files of the EUA dataset: how to know and read them. index.html says where they are.

use sha2::{Digest, Sha256};

use crate::Error;
use crate::generate::{Points, Pool};
use crate::model::Position;

pub const NAME: &str = "EUA dataset, Melbourne CBD";

pub struct File {
    pub folder: &'static str,
    pub name: &'static str,
    sha256: &'static str,
}

/// Both files are smaller, so a larger one is not worth hashing.
const MOST_BYTES: usize = 1 << 20;

pub const SITES: File = File {
    folder: "edge-servers",
    name: "site-optus-melbCBD.csv",
    sha256: "c1031a8ff0f110e179beeabfaea53d42c15f30b0daf6c6522e8f17789c3979fb",
};

pub const USERS: File = File {
    folder: "users",
    name: "users-melbcbd-generated.csv",
    sha256: "4ab470ecc719b410f7505ca1362c2a32317c0f0a4c429b349ea34aaa7c2c03f0",
};

impl File {
    pub fn matches(&self, bytes: &[u8]) -> bool {
        if bytes.len() >= MOST_BYTES {
            return false;
        }
        let digest: String = Sha256::digest(bytes)
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        digest == self.sha256
    }

    /// The cells of each line below the header.
    fn rows<'a>(&self, bytes: &'a [u8]) -> Result<Vec<Vec<&'a str>>, Error> {
        let Some(text) = str::from_utf8(bytes).ok().filter(|_| self.matches(bytes)) else {
            return Err(Error::at(
                self.name,
                "its SHA-256 is not that of the published file",
            ));
        };
        Ok(text
            .lines()
            .skip(1)
            .map(|line| line.split(',').collect())
            .collect())
    }
}

/// Checks and reads the two files.
/// Their every byte is known, so the general reader can stay out of the page's first load.
pub fn read(sites: &[u8], users: &[u8]) -> Result<Pool, Error> {
    let position = |cells: &[&str]| {
        Position::new(
            cells[0].parse().unwrap_or_default(),
            cells[1].parse().unwrap_or_default(),
        )
    };
    let (ids, at) = SITES
        .rows(sites)?
        .iter()
        .map(|cells| (cells[0].to_string(), position(&cells[1..])))
        .unzip();
    let users = Points::numbered(
        "u",
        USERS
            .rows(users)?
            .iter()
            .map(|cells| position(cells))
            .collect(),
    );
    Ok(Pool {
        name: NAME.into(),
        sites: Points {
            ids,
            at,
            ..Points::default()
        },
        users,
        distances: None,
        day: None,
    })
}
