//! Formulas evaluated on a finite input.
