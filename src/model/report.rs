//! The verdict on anyone's allocation.

use super::{
    Allocation, Fault, Loads, Occupancy, Scenario, Score, ServerIndex, Travel, UserIndex, faults,
    tidied,
};
use crate::Error;

/// What [`check`] found. The figures are those of the allocation as given, valid or not.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Every broken constraint.
    pub faults: Vec<Fault>,
    /// Users on an edge server.
    pub users_allocated: usize,
    /// Servers that have a user or are required.
    pub servers_hired: usize,
    /// The sum of their prices.
    pub cost: f64,
    /// As [`Solution::utilisation`](crate::Solution::utilisation).
    pub utilisation: f64,
    /// The sum of the served people's distances, unless one of them is unknown.
    pub distance: Option<f64>,
    /// The longest of them.
    pub farthest: Option<f64>,
    /// The value of the scenario's second goal. A link whose distance is unknown adds nothing to it.
    pub objective: f64,
}

impl Report {
    /// Whether no constraint is broken.
    pub fn is_valid(&self) -> bool {
        self.faults.is_empty()
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn travel(&self) -> Option<Travel> {
        let (total, farthest) = self.distance.zip(self.farthest)?;
        Some(Travel { total, farthest })
    }

    pub(crate) fn on(scenario: &Scenario, allocation: &Allocation) -> Self {
        let occupancy = Occupancy::of(scenario, allocation);
        let Score { users, servers } = occupancy.score();
        let travel = Travel::of(scenario, allocation).map(Travel::tidied);
        Self {
            faults: faults(scenario, allocation).collect(),
            users_allocated: users,
            servers_hired: servers,
            cost: occupancy.cost(),
            utilisation: Loads::of(scenario, allocation).utilisation(&occupancy),
            distance: travel.map(|travel| travel.total),
            farthest: travel.map(|travel| travel.farthest),
            objective: tidied(scenario.objective(allocation, &occupancy)),
        }
    }
}

/// Judges an assignment: for each user, its server's index, or `None` for the cloud.
///
/// ```
/// use eua::{Scenario, Server, User, check};
///
/// let users = vec![User::unplaced("ada", &[2.0]), User::unplaced("bo", &[2.0])];
/// let scenario = Scenario::with_reach(&["cpu"], vec![Server::unplaced("s", &[3.0])], users, &[vec![0], vec![0]])?;
/// assert!(check(&scenario, &[Some(0), None])?.is_valid());
///
/// let report = check(&scenario, &[Some(0), Some(0)])?;
/// assert_eq!((report.faults[0].constraint, report.faults[0].amount), ("capacity", Some(4.0)));
/// assert_eq!(report.faults[0].to_string(), "Capacity: s would need 4 of cpu and has 3.");
/// # Ok::<(), eua::Error>(())
/// ```
///
/// A row with a count goes to its server whole; [`check_shares`] can split it.
///
/// # Errors
/// The assignment has the wrong length, or an index that no server has.
pub fn check(scenario: &Scenario, assignment: &[Option<usize>]) -> Result<Report, Error> {
    let counts = scenario.users.iter().map(|user| user.count);
    let shares = assignment
        .iter()
        .zip(counts)
        .map(|(server, count)| server.map(|server| (server, count)));
    let allocation = allocation_of(scenario, "assignment", assignment.len(), shares)?;
    Ok(Report::on(scenario, &allocation))
}

/// As [`check`], with a list for each row of its servers' indices and the people on each, as [`Solution::shares`](crate::Solution::shares) gives.
///
/// # Errors
/// As [`check`].
pub fn check_shares(scenario: &Scenario, shares: &[Vec<(usize, u32)>]) -> Result<Report, Error> {
    let allocation = allocation_of(
        scenario,
        "shares",
        shares.len(),
        shares.iter().map(|row| row.iter().copied()),
    )?;
    Ok(Report::on(scenario, &allocation))
}

/// Errors call the `rows` by `name`.
pub fn allocation_of(
    scenario: &Scenario,
    name: &str,
    entries: usize,
    rows: impl Iterator<Item = impl IntoIterator<Item = (usize, u32)>>,
) -> Result<Allocation, Error> {
    scenario.check_still()?;
    let users = scenario.users.len();
    let servers = scenario.servers.len();
    if entries != users {
        return Err(Error::at(
            name,
            format!("has {entries} entries for {users} users"),
        ));
    }
    let mut allocation = Allocation::all_cloud(users);
    for (user, row) in rows.enumerate() {
        for (server, people) in row {
            if server >= servers {
                return Err(Error::at(
                    format!("{name}[{user}]"),
                    format!("there is no server {server} among {servers}, counted from 0"),
                ));
            }
            allocation.add(UserIndex::new(user), ServerIndex::new(server), people);
        }
    }
    Ok(allocation)
}
