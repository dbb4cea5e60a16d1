//! The engines and separators by name, and a switch for each. docs/method.md says what each does.

/// An enum with its `name`, and `ALL` in order.
macro_rules! named {
    ($type:ident { $($(#[$doc:meta])* $variant:ident => $name:literal,)+ }) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $type {
            $($(#[$doc])* $variant,)+
        }

        impl $type {
            pub const ALL: [Self; [$($name),+].len()] = [$(Self::$variant),+];

            pub fn name(self) -> &'static str {
                [$($name),+][self as usize]
            }
        }
    };
}

named!(Engine {
    /// Switched off, it still merges users, splits components, and solves the first stage of one demand by a flow.
    Presolve => "presolve",
    /// Switched off, it still completes a placement, which every tree needs, but closes no spare servers.
    Repair => "repair",
    /// Switched off, it leaves its components to [`Self::HeadCounts`].
    Benders => "benders",
    LogicBenders => "logic-benders",
    HeadCounts => "head-counts",
    ColumnGeneration => "column-generation",
    ConstraintWeighting => "constraint-weighting",
    CoveringRelaxation => "covering-relaxation",
    CoveringSearch => "covering-search",
    HallSearch => "hall-search",
    Lns => "lns",
    RuinAndRecreate => "ruin-and-recreate",
    BudgetRelaxation => "budget-relaxation",
    Reassignment => "reassignment",
    LagrangianTree => "lagrangian-tree",
    CompactTree => "compact-tree",
    LocationLns => "location-lns",
    Bisection => "bisection",
    TieBreaking => "tie-breaking",
});

named!(CutFamily {
    /// Switched off, it still cuts off infeasible integral points.
    Hall => "hall",
    /// Likewise.
    WeightedHall => "weighted-hall",
    Mir => "mir",
    Gomory => "gomory",
    Facets => "facets",
    Patterns => "patterns",
    /// Switched off, a choice that cannot be packed stays undecided, and no bound passes it.
    NoGood => "no-good",
});

/// For tests and ablations. By default everything is on. Whatever is off, answers are valid and bounds hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct Switches {
    engines_off: [bool; Engine::ALL.len()],
    separators_off: [bool; CutFamily::ALL.len()],
}

impl Switches {
    pub fn runs(self, engine: Engine) -> bool {
        !self.engines_off[engine as usize]
    }

    pub fn but(mut self, engine: Engine) -> Self {
        self.engines_off[engine as usize] = true;
        self
    }

    pub fn separates(self, family: CutFamily) -> bool {
        !self.separators_off[family as usize]
    }
}

#[cfg(any(test, all(feature = "cli", not(target_arch = "wasm32"))))]
impl Switches {
    pub fn names() -> impl Iterator<Item = &'static str> {
        let engines = Engine::ALL.into_iter().map(Engine::name);
        engines.chain(CutFamily::ALL.map(CutFamily::name))
    }

    /// All but those with one of the [`Self::names`] in `off`.
    pub fn without(off: &[&str]) -> Self {
        let mut switches = Self::default();
        for engine in Engine::ALL {
            switches.engines_off[engine as usize] = off.contains(&engine.name());
        }
        for family in CutFamily::ALL {
            switches.separators_off[family as usize] = off.contains(&family.name());
        }
        switches
    }
}
