//! Explicit enumeration of the servers to hire, where there are only a few.
//!
//! Beside a server that holds millions, one user is lost in the tolerances of a row with its y, and so is a cheap server
//! beside a dear one. With the choice fixed, the program has neither y nor a price, and only counts heads.

use ordered_float::OrderedFloat;

use super::model::maximise_users_on;
use super::program::has_few_kinds;
use crate::solve::optimal::formulations::objective::Choice;
use crate::solve::optimal::parameters::head_counts::{
    FIRST_QUOTA_OF_A_CHOICE, LARGEST_QUOTA, MOST_SERVERS_TO_ENUMERATE, QUOTA_GROWTH,
};
use crate::solve::optimal::portfolio::component::Component;
use crate::solve::optimal::portfolio::meter::Meter;

/// With one demand and no budget, flows do better.
pub fn suits_enumeration(component: &Component, is_crowded: bool) -> bool {
    let instance = &component.instance;
    (!instance.is_uniform() || component.has_budget())
        && instance.graph.servers() <= MOST_SERVERS_TO_ENUMERATE
        && (is_crowded || has_few_kinds(instance))
}

/// Rules out every choice within the budget, but for the incumbent's.
pub async fn enumerate(component: &Component, meter: &Meter) {
    let servers = component.instance.graph.servers();
    let choices = (0..1 << servers).map(|hired| Choice::new(component, hired));
    let mut open: Vec<Choice> = choices
        .filter(|choice| choice.cost <= component.cost_limit)
        .collect();
    open.sort_by_cached_key(|choice| OrderedFloat(choice.cost));
    let is_widest =
        |choice: &Choice| open.iter().filter(|other| choice.is_within(other)).count() == 1;
    let mut widest: Vec<Choice> = open.iter().copied().filter(is_widest).collect();
    let mut quota = FIRST_QUOTA_OF_A_CHOICE;
    while !component.is_proved() {
        // No choice serves more than one that holds it, so the widest settle the users.
        let mut most = component.incumbent_value().users;
        for choice in widest
            .iter_mut()
            .rev()
            .filter(|_| !component.users_proved())
        {
            choice.most_users = maximise_users_on(component, *choice, meter, quota).await;
            most = most.max(choice.most_users);
        }
        component.bound_users(most.max(component.incumbent_value().users));

        let is_cheaper = |choice: &Choice| choice.is_cheaper_than_incumbent(component);
        for choice in open.iter_mut().filter(|choice| is_cheaper(choice)) {
            choice.most_users = maximise_users_on(component, *choice, meter, quota).await;
        }
        let incumbent = component.incumbent_value();
        let cheapest = open
            .iter()
            .find(|choice| is_cheaper(choice) && choice.most_users >= incumbent.users);
        component.bound_cost(cheapest.map_or(incumbent.cost, |choice| choice.cost));
        quota = quota.saturating_mul(QUOTA_GROWTH).min(LARGEST_QUOTA);
        meter.pause().await;
    }
}
