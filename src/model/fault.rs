//! A broken constraint.

use std::fmt;

use serde::Serialize;

use crate::text::brief;

/// A constraint that an allocation breaks. It displays as a sentence. [`check`](crate::check) has an example.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// `proximity`, `off`, `count`, `capacity` or `budget`.
    pub constraint: &'static str,
    /// The id of the user who is out of reach, on a server that is switched off, or placed too often.
    pub user: Option<String>,
    /// The id of the server.
    pub server: Option<String>,
    /// The resource that is overloaded.
    pub resource: Option<String>,
    /// The distance in metres, the people placed, the load or the cost.
    pub amount: Option<f64>,
    /// The radius, the count, the capacity or the budget.
    pub limit: Option<f64>,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [user, server, resource] = [&self.user, &self.server, &self.resource]
            .map(|name| name.as_deref().unwrap_or_default());
        let Some((amount, limit)) = self.amount.zip(self.limit) else {
            return match self.constraint {
                "off" => write!(
                    formatter,
                    "{server} is switched off, and cannot take {user}."
                ),
                _ => write!(
                    formatter,
                    "Proximity: {server} is not in the reach of {user}."
                ),
            };
        };
        let rounded = |value: f64| {
            if self.constraint == "proximity" {
                format!("{value:.0}")
            } else {
                brief(value)
            }
        };
        // Rounding must not hide a narrow miss.
        let is_narrow = rounded(amount) == rounded(limit);
        let [amount, limit] = [amount, limit].map(|value| {
            if is_narrow {
                value.to_string()
            } else {
                rounded(value)
            }
        });
        match self.constraint {
            "proximity" => {
                write!(
                    formatter,
                    "Proximity: {user} is {amount}\u{a0}m from {server}, which reaches {limit}\u{a0}m."
                )
            }
            "count" => write!(
                formatter,
                "Count: {amount} of {user} are placed, and it has {limit}."
            ),
            "capacity" => write!(
                formatter,
                "Capacity: {server} would need {amount} of {resource} and has {limit}."
            ),
            _ => write!(
                formatter,
                "Budget: the hired servers would cost {amount}, and the budget is {limit}."
            ),
        }
    }
}
