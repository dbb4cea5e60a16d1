//! `eua._native`. The Python layer around it checks shapes and values, and passes arrays as bytes.

mod drawing;
mod errors;
mod interrupts;
mod scenario;
mod simulating;
mod solving;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::drawing::{Tables, draw};
    #[pymodule_export]
    use crate::scenario::{Scenario, picture_file};
    #[pymodule_export]
    use crate::simulating::{Referee, simulate, weekday};
    #[pymodule_export]
    use crate::solving::{Options, check, frontier, solve, solve_many};
}
