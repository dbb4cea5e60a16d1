//! The tree over servers, and the check of an integral choice that no flow rules out.

use super::deficiency::Deficiencies;
use super::packing;
use super::weighted_hall::WeightedHall;
use super::weightings::Weightings;
use crate::solve::optimal::cuts::hall::CoveringRow;
use crate::solve::optimal::formulations::column_generation::{BendersSubproblem, ServerGroups};
use crate::solve::optimal::formulations::objective::{ScaledObjective, hired_servers};

use crate::solve::optimal::mip::{self, GlobalBounds, Model, Program, Row, Separator, Strategy};
use crate::solve::optimal::parameters::benders::{
    FIRST_PACKING_WORK, LOGIC_RELIABILITY, MOST_PACKING_WORK, PACKING_WORK_GROWTH,
    PATTERN_CUT_EFFICACY,
};
use crate::solve::optimal::portfolio::component::{Component, Stage};
use crate::solve::optimal::portfolio::meter::Meter;
use crate::solve::optimal::portfolio::switches::CutFamily;

/// For as many users as the incumbent serves. Returns at once if servers have too many patterns to list.
pub async fn minimise_cost(component: &Component, meter: &Meter) {
    let server_groups = ServerGroups::of(&component.instance, f64::INFINITY);
    let mut pattern_relaxation = BendersSubproblem::new(&server_groups, meter);
    let Some(weightings) =
        Weightings::of(&component.instance, &mut pattern_relaxation, meter).await
    else {
        return;
    };
    let deficiencies = Deficiencies::of(component, meter).await;
    let mut master = Master {
        component,
        meter,
        deficiencies: &deficiencies,
        weighted_hall: WeightedHall::new(component, &weightings, &deficiencies, meter),
        pattern_relaxation,
        objective: ScaledObjective::new(component, component.objective(Stage::Cost)),
        smallest_undecided: f64::INFINITY,
        packing_work: FIRST_PACKING_WORK,
    };
    while !component.is_proved() {
        mip::minimise(
            master.program(),
            &mut master,
            component.switches,
            meter,
            None,
        )
        .await;
        master.smallest_undecided = f64::INFINITY;
        master.packing_work = master
            .packing_work
            .saturating_mul(PACKING_WORK_GROWTH)
            .min(MOST_PACKING_WORK);
        meter.pause().await;
    }
}

struct Master<'a> {
    component: &'a Component,
    meter: &'a Meter,
    deficiencies: &'a Deficiencies,
    weighted_hall: WeightedHall<'a>,
    pattern_relaxation: BendersSubproblem<'a>,
    objective: ScaledObjective<'a>,
    /// The cost of the cheapest choice that was neither packed nor ruled out. No bound may pass it.
    smallest_undecided: f64,
    /// What an attempt to pack a choice may take.
    packing_work: u64,
}

impl Master<'_> {
    fn program(&self) -> Program {
        let graph = &self.component.instance.graph;
        let mut program = Program {
            columns: self.objective.server_columns(),
            strategy: Strategy {
                reliability: LOGIC_RELIABILITY,
                ..Strategy::default()
            },
            ..Program::default()
        };
        for class in graph.each_class() {
            let must_be_served = self.deficiencies.least_weight_served(&[class], |_| 1) > 0;
            if must_be_served {
                program
                    .lazy_rows
                    .push(CoveringRow::any_of(graph.servers_of(class).iter().copied()).row());
            }
        }
        program.debug_point = self.objective.debug_solution().map(|(_, y)| y);
        program
    }

    async fn pattern_cuts(&mut self, y: &[f64]) -> Vec<CoveringRow> {
        if !self.component.switches.separates(CutFamily::Patterns) {
            return Vec::new();
        }
        let everyone: Vec<_> = self.component.instance.graph.each_class().collect();
        let deficiencies = self.deficiencies;
        let need = |weights: &[f64]| {
            deficiencies.least_weight_served(&everyone, |class| weights[class] as i64)
        };
        let mut cuts = self.pattern_relaxation.feasibility_cuts(y, need).await;
        cuts.retain(|cut| cut.efficacy(y, 0.0) > PATTERN_CUT_EFFICACY);
        self.meter.count_cuts(CutFamily::Patterns, cuts.len());
        cuts
    }

    /// If the choice cannot be packed, some server outside it must be hired.
    async fn no_good_cut(&mut self, y: &[f64]) -> Option<CoveringRow> {
        let hired = hired_servers(y);
        let is_impossible =
            packing::is_impossible(self.component, &hired, self.meter, self.packing_work).await;
        if !is_impossible || !self.component.switches.separates(CutFamily::NoGood) {
            return None;
        }
        self.meter.count_cuts(CutFamily::NoGood, 1);
        let servers = self.component.instance.graph.each_server();
        Some(CoveringRow::any_of(
            servers.filter(|&server| !hired[server]),
        ))
    }
}

impl GlobalBounds for Master<'_> {
    fn upper_bound(&self) -> f64 {
        self.objective
            .upper_bound()
            .min(self.objective.scaled(self.smallest_undecided))
    }

    fn cutoff(&self) -> f64 {
        let below_undecided = self
            .component
            .instance
            .prices
            .just_below(self.smallest_undecided);
        self.objective
            .cutoff()
            .min(self.objective.scaled(below_undecided))
    }

    fn rounded_up(&self, bound: f64) -> f64 {
        self.objective.rounded_up(bound)
    }

    fn raise_lower_bound(&self, bound: f64) -> bool {
        self.objective
            .raise_lower_bound(bound.min(self.upper_bound()))
            || bound >= self.upper_bound()
    }
}

impl Model for Master<'_> {
    fn bounds(&self) -> &impl GlobalBounds {
        self
    }

    fn separators(&mut self) -> Vec<&mut dyn Separator> {
        vec![&mut self.weighted_hall]
    }

    async fn check(&mut self, y: &[f64]) -> Vec<Row> {
        let mut cuts = self.pattern_cuts(y).await;
        if cuts.is_empty() {
            cuts.extend(self.no_good_cut(y).await);
        }
        self.weighted_hall.with_roundings(cuts, y, false)
    }

    async fn round(&mut self, y: &[f64], is_integral: bool) {
        if is_integral {
            self.smallest_undecided = self.smallest_undecided.min(
                self.component
                    .instance
                    .prices
                    .cost(|server| y[server] > 0.5),
            );
        }
    }
}
