//! Each stage of the paper's model in CPLEX LP format. Names are numbers; ids appear only in comments.

use std::fmt::Write;

use crate::model::{Coverage, ServerIndex, UserIndex};
use crate::{Error, Scenario};

/// Keeps a file within a few hundred megabytes.
const MAX_PAIRS: usize = 2_000_000;
/// Readers limit the length of a line.
const TERMS_PER_LINE: usize = 6;

/// The first stage, or with `users_served` the second.
pub fn write(scenario: &Scenario, users_served: Option<usize>) -> Result<String, Error> {
    let coverage = Coverage::of(scenario)?;
    if coverage.pairs() > MAX_PAIRS {
        return Err(Error::too_many("user–server pairs in an LP file", MAX_PAIRS));
    }
    let x = |server: ServerIndex, user: UserIndex| format!("x_{}_{}", server.get() + 1, user.get() + 1);
    let y = |server: ServerIndex| format!("y_{}", server.get() + 1);
    let x_of = |user: UserIndex| coverage.servers_of(user).iter().map(move |&server| x(server, user));
    let all_x = || scenario.each_user().flat_map(x_of);
    let all_y = || scenario.each_server().map(y);
    let mut users_of = vec![Vec::new(); scenario.servers.len()];
    for user in scenario.each_user() {
        coverage.servers_of(user).iter().for_each(|&server| users_of[server].push(user));
    }

    let mut file = File("\\ Edge user allocation. x_i_j puts user j on server i; y_i hires server i.\n".into());
    file.legend("resource", scenario.resources.iter());
    file.legend("server", scenario.servers.iter().map(|server| &server.id));
    file.legend("user", scenario.users.iter().map(|user| &user.id));
    let covered = || scenario.each_user().filter(|&user| !coverage.servers_of(user).is_empty());
    // Equations then say the same as one row over every x, on which HiGHS's presolve spends half a minute.
    let serves_all = users_served == Some(covered().count());
    match users_served {
        None => file.row("Maximize\n users", all_x().map(plus), "\nSubject To"),
        Some(users) => {
            file.row("Minimize\n servers", all_y().map(plus), "\nSubject To");
            if !serves_all {
                file.row(" served", all_x().map(plus), &format!(" >= {users}"));
            }
        }
    }
    for (server, users) in scenario.each_server().zip(&users_of).filter(|(_, users)| !users.is_empty()) {
        for (k, capacity) in scenario.servers[server].capacity.iter().enumerate() {
            let load =
                users.iter().map(|&user| format!("+ {:?} {}", scenario.users[user].demand[k].abs(), x(server, user)));
            let terms = load.chain([format!("- {:?} {}", capacity.abs(), y(server))]);
            file.row(&format!(" capacity_{}_{}", server.get() + 1, k + 1), terms, " <= 0");
        }
        for &user in users.iter().filter(|&&user| scenario.users[user].demand.iter().all(|&amount| amount == 0.0)) {
            let terms = [plus(x(server, user)), format!("- {}", y(server))];
            file.row(&format!(" hires_{}_{}", server.get() + 1, user.get() + 1), terms.into_iter(), " <= 0");
        }
    }
    for user in covered() {
        file.row(&format!(" once_{}", user.get() + 1), x_of(user).map(plus), if serves_all { " = 1" } else { " <= 1" });
    }
    file.0 += "Binary\n";
    file.terms(all_x().chain(all_y()));
    Ok(file.0 + "\nEnd\n")
}

/// The numbers of variables and constraints in the first stage.
#[cfg(feature = "web")]
pub fn size(scenario: &Scenario, coverage: &Coverage) -> (usize, usize) {
    let covered = scenario.each_user().filter(|&user| !coverage.servers_of(user).is_empty()).count();
    let weightless =
        scenario.each_user().filter(|&user| scenario.users[user].demand.iter().all(|&amount| amount == 0.0));
    let hiring_rows: usize = weightless.map(|user| coverage.servers_of(user).len()).sum();
    (coverage.pairs() + scenario.offered(), scenario.offered() * scenario.resources.len() + covered + hiring_rows)
}

fn plus(variable: String) -> String {
    format!("+ {variable}")
}

struct File(String);

impl File {
    fn legend<'a>(&mut self, what: &str, names: impl Iterator<Item = &'a String>) {
        for (number, name) in (1..).zip(names) {
            // Escaped to one line of ASCII, so that no id can end its comment.
            let _ = writeln!(self.0, "\\ {what} {number}: {}", name.escape_default().take(200).collect::<String>());
        }
    }

    fn terms(&mut self, terms: impl Iterator<Item = String>) {
        for (index, term) in terms.enumerate() {
            self.0.extend([if index > 0 && index % TERMS_PER_LINE == 0 { "\n   " } else { " " }, &term]);
        }
    }

    /// A row needs a variable, so an empty one gets a dummy.
    fn row(&mut self, name: &str, terms: impl Iterator<Item = String>, end: &str) {
        let mut terms = terms.peekable();
        self.0.extend([name, if terms.peek().is_some() { ":" } else { ": 0 nothing" }]);
        self.terms(terms);
        self.0.extend([end, "\n"]);
    }
}
