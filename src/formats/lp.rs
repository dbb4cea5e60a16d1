//! Each stage of the paper's model in CPLEX LP format. Names are numbers; ids appear only in comments.

use std::fmt::Write;

use crate::model::{Coverage, ServerIndex, UserIndex};
use crate::{Error, Scenario};

/// Keeps a file within a few hundred megabytes.
const MAX_PAIRS: usize = 2_000_000;
/// Readers limit the length of a line.
const TERMS_PER_LINE: usize = 6;
/// For the same reason, a name in the legend is cut short.
const MOST_NAME_CHARS: usize = 200;
/// A row is scaled until its limit has so many digits after the first.
const LIMIT_MAGNITUDE: f64 = 2.0;
/// A user far too large is as well barred by a coefficient of this many capacities.
const MOST_CAPACITIES: f64 = 10.0;
/// Solvers drop or warn of smaller coefficients. Such a user has a hiring row instead.
const LEAST_COEFFICIENT: f64 = 1e-8;
/// A solver takes a y of 0.00001 for 0, and that much of a server would hold a user who demands
/// next to nothing. This share of a capacity leaves a tenfold margin.
const NEGLIGIBLE_SHARE: f64 = 1e-4;
/// A solver stops at an absolute gap of a millionth, and takes a cost of 1e20 for infinite.
const LEAST_PRICE: f64 = 0.01;
const MOST_PRICE: f64 = 1e12;

/// The first stage, or with `users_served` the second.
pub fn write(scenario: &Scenario, users_served: Option<usize>) -> Result<String, Error> {
    let coverage = Coverage::of(scenario)?;
    if coverage.pairs() > MAX_PAIRS {
        return Err(Error::too_many(
            "user–server pairs in an LP file",
            MAX_PAIRS,
        ));
    }
    let x_of = |user: UserIndex| {
        coverage
            .servers_of(user)
            .iter()
            .map(move |&server| x(server, user))
    };
    let all_x = || scenario.each_user().flat_map(x_of);
    let all_y = || scenario.each_server().map(y);
    let mut users_of = vec![Vec::new(); scenario.servers.len()];
    for user in scenario.each_user() {
        for &server in coverage.servers_of(user) {
            users_of[server].push(user);
        }
    }

    let has_counts = scenario.has_counts();
    let meaning = if has_counts {
        "is the people of row j"
    } else {
        "puts user j"
    };
    let mut file = File(format!(
        "\\ Edge user allocation. x_i_j {meaning} on server i; y_i hires server i. The names are listed at the end.\n"
    ));
    let covered = || {
        scenario
            .each_user()
            .filter(|&user| !coverage.servers_of(user).is_empty())
    };
    // Equations then say the same as one row over every x, on which HiGHS's presolve spends half a minute.
    let serves_all = users_served
        == Some(
            covered()
                .map(|user| scenario.users[user].count as usize)
                .sum(),
        );
    match users_served {
        // Some readers refuse a variable that is in no row, as an idle server's would be.
        None => file.row(
            "Maximize\n users",
            all_x().map(plus).chain(all_y().map(|y| format!("+ 0 {y}"))),
            "\nSubject To",
        ),
        Some(users) => {
            if scenario.is_priced() {
                let scale = scale_of_prices(scenario);
                if scale != 1.0 {
                    file.0 += &format!("\\ The objective is the cost times {scale:e}.\n");
                }
                let cost = |server: ServerIndex| {
                    let price = scenario.servers[server].price.abs();
                    format!(
                        "+ {} {}",
                        if scale == 1.0 {
                            price
                        } else {
                            tidy(price * scale)
                        },
                        y(server)
                    )
                };
                file.row(
                    "Minimize\n cost",
                    scenario.each_server().map(cost),
                    "\nSubject To",
                );
            } else {
                file.row("Minimize\n servers", all_y().map(plus), "\nSubject To");
            }
            if !serves_all {
                file.row(" served", all_x().map(plus), &format!(" >= {users}"));
            }
        }
    }
    for (server, users) in scenario
        .each_server()
        .zip(&users_of)
        .filter(|(_, users)| !users.is_empty())
    {
        file.server_rows(scenario, server, users);
    }
    if let Some(budget) = scenario.budget {
        let (prices, budget) = scaled(
            scenario.servers.iter().map(|server| server.price).collect(),
            budget,
        );
        let spent = scenario
            .each_server()
            .zip(prices)
            .map(|(server, price)| format!("+ {price} {}", y(server)));
        file.row(" budget", spent, &format!(" <= {budget}"));
    }
    if coverage.pairs() == 0 {
        file.row(" nobody_is_covered", std::iter::empty(), " = 0");
    }
    for user in covered() {
        file.row(
            &format!(" once_{}", user.get() + 1),
            x_of(user).map(plus),
            &format!(
                " {} {}",
                if serves_all { "=" } else { "<=" },
                scenario.users[user].count
            ),
        );
    }
    if has_counts && coverage.pairs() > 0 {
        file.0 += "General\n";
        file.terms(all_x());
        file.0 += "\n";
    }
    if !scenario.servers.is_empty() {
        file.0 += "Binary\n";
        file.terms(all_x().filter(|_| !has_counts).chain(all_y()));
    }
    file.0 += "\nEnd\n";
    // After the end, since CBC overflows its stack on a long run of comments within the model.
    file.legend("resource", scenario.resources.iter());
    file.legend("server", scenario.servers.iter().map(|server| &server.id));
    file.legend("user", scenario.users.iter().map(|user| &user.id));
    Ok(file.0)
}

/// Drops the digits that only scaling put there.
fn tidy(scaled: f64) -> f64 {
    format!("{scaled:.14e}").parse().unwrap_or(scaled)
}

/// A power of ten that brings the prices into a solver's range. It is 1 where they are there already.
fn scale_of_prices(scenario: &Scenario) -> f64 {
    let paid = || {
        scenario
            .servers
            .iter()
            .map(|server| server.price)
            .filter(|&price| price > f64::MIN_POSITIVE.sqrt())
    };
    let Some((least, most)) = paid().reduce(f64::min).zip(paid().reduce(f64::max)) else {
        return 1.0;
    };
    if least >= LEAST_PRICE && most <= MOST_PRICE {
        return 1.0;
    }
    let power = |amount: f64| libm::log10(amount).floor();
    libm::pow(
        10.0,
        (-power(least)).min(power(MOST_PRICE) - 1.0 - power(most)),
    )
}

/// The same row with a capacity from 100 to 1,000, so that a solver's absolute tolerance is as fine as the model's.
fn scaled(demands: Vec<f64>, capacity: f64) -> (Vec<f64>, f64) {
    if capacity < f64::MIN_POSITIVE.sqrt() {
        return (
            demands
                .iter()
                .map(|&demand| f64::from(demand > capacity))
                .collect(),
            0.0,
        );
    }
    let scale = libm::pow(10.0, LIMIT_MAGNITUDE - libm::log10(capacity).floor());
    let tidy = |amount: f64| tidy(amount.abs() * scale);
    let coefficient = |demand: f64| match tidy(demand.min(MOST_CAPACITIES * capacity)) {
        ..LEAST_COEFFICIENT => 0.0,
        scaled => scaled,
    };
    (
        demands.into_iter().map(coefficient).collect(),
        tidy(capacity),
    )
}

fn needs_a_hiring_row(scenario: &Scenario, server: ServerIndex, user: UserIndex) -> bool {
    scenario.users[user]
        .demand
        .iter()
        .zip(&scenario.servers[server].capacity)
        .all(|(&demand, &capacity)| demand <= NEGLIGIBLE_SHARE * capacity)
}

/// The numbers of variables and constraints in the first stage.
#[cfg(feature = "web")]
pub fn size(scenario: &Scenario, coverage: &Coverage) -> (usize, usize) {
    let covered = scenario
        .each_user()
        .filter(|&user| !coverage.servers_of(user).is_empty())
        .count();
    let rows_of = |user| {
        coverage
            .servers_of(user)
            .iter()
            .filter(|&&server| needs_a_hiring_row(scenario, server, user))
            .count()
    };
    let hiring_rows: usize = scenario.each_user().map(rows_of).sum();
    (
        coverage.pairs() + scenario.offered(),
        scenario.offered() * scenario.resources.len()
            + covered
            + hiring_rows
            + usize::from(scenario.budget.is_some()),
    )
}

fn x(server: ServerIndex, user: UserIndex) -> String {
    format!("x_{}_{}", server.get() + 1, user.get() + 1)
}

fn y(server: ServerIndex) -> String {
    format!("y_{}", server.get() + 1)
}

fn plus(variable: String) -> String {
    format!("+ {variable}")
}

struct File(String);

impl File {
    /// The capacity rows of a server that covers `users`, and the hiring rows that those need.
    fn server_rows(&mut self, scenario: &Scenario, server: ServerIndex, users: &[UserIndex]) {
        let capacities = &scenario.servers[server].capacity;
        for (k, &capacity) in capacities.iter().enumerate() {
            let demands: Vec<f64> = users
                .iter()
                .map(|&user| scenario.users[user].demand[k])
                .collect();
            let (demands, capacity) = scaled(demands, capacity);
            let load = users
                .iter()
                .zip(demands)
                .map(|(&user, demand)| format!("+ {demand} {}", x(server, user)));
            self.row(
                &format!(" capacity_{}_{}", server.get() + 1, k + 1),
                load.chain([format!("- {capacity} {}", y(server))]),
                " <= 0",
            );
        }
        for &user in users
            .iter()
            .filter(|&&user| needs_a_hiring_row(scenario, server, user))
        {
            let most = match scenario.users[user].count {
                1 => format!("- {}", y(server)),
                count => format!("- {count} {}", y(server)),
            };
            let terms = [plus(x(server, user)), most];
            self.row(
                &format!(" hires_{}_{}", server.get() + 1, user.get() + 1),
                terms.into_iter(),
                " <= 0",
            );
        }
    }

    fn legend<'a>(&mut self, what: &str, names: impl Iterator<Item = &'a String>) {
        for (number, name) in (1..).zip(names) {
            // Escaped to one line of ASCII, so that no id can end its comment.
            let _ = writeln!(
                self.0,
                "\\ {what} {number}: {}",
                name.escape_default()
                    .take(MOST_NAME_CHARS)
                    .collect::<String>()
            );
        }
    }

    fn terms(&mut self, terms: impl Iterator<Item = String>) {
        for (index, term) in terms.enumerate() {
            let is_line_full = index > 0 && index % TERMS_PER_LINE == 0;
            self.0 += if is_line_full { "\n   " } else { " " };
            self.0 += &term;
        }
    }

    /// A row needs a variable, so an empty one gets a dummy.
    fn row(&mut self, name: &str, terms: impl Iterator<Item = String>, end: &str) {
        let mut terms = terms.peekable();
        self.0.extend([
            name,
            if terms.peek().is_some() {
                ":"
            } else {
                ": 0 nothing"
            },
        ]);
        self.terms(terms);
        self.0.extend([end, "\n"]);
    }
}
