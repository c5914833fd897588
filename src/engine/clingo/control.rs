//! A safe wrapper around the parts of clingo's C interface that the workers use.

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::{self, NonNull};

use clingo_sys::*;

use super::Failure;
use super::ground::{Atom, Body, Edge, Literal, Rule, Weighted};
use crate::syntax::symbol::{Predicate, Symbol};

/// Deeper terms would overflow the stack of whoever receives them.
const DEPTH_LIMIT: usize = 500;

/// One of clingo's interned terms. Equal terms have equal handles throughout a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interned(clingo_symbol_t);

impl Interned {
    /// The name, sign and arguments of a function term.
    fn function(self) -> Option<(&'static CStr, bool, &'static [clingo_symbol_t])> {
        let (mut name, mut negated, mut arguments, mut arity) = (ptr::null(), false, ptr::null(), 0);
        // SAFETY: the handle came from clingo, which never frees names or argument lists.
        unsafe {
            (clingo_symbol_type(self.0) as u32 == clingo_symbol_type_e_clingo_symbol_type_function
                && clingo_symbol_name(self.0, &mut name)
                && clingo_symbol_is_negative(self.0, &mut negated)
                && clingo_symbol_arguments(self.0, &mut arguments, &mut arity))
            .then(|| (CStr::from_ptr(name), negated, slice(arguments, arity)))
        }
    }

    pub fn arguments(self) -> &'static [clingo_symbol_t] {
        self.function().map_or(&[], |(_, _, arguments)| arguments)
    }

    pub fn is_of<'a>(self, predicates: impl IntoIterator<Item = &'a Predicate>) -> bool {
        self.function().is_some_and(|(name, negated, arguments)| {
            let fits = |p: &Predicate| p.arity == arguments.len() && p.negated == negated;
            predicates.into_iter().any(|p| fits(p) && p.name.as_bytes() == name.to_bytes())
        })
    }

    pub fn symbol(self) -> Result<Symbol, Failure> {
        self.symbol_within(DEPTH_LIMIT)
    }

    fn symbol_within(self, depth: usize) -> Result<Symbol, Failure> {
        if let Some((name, negated, arguments)) = self.function() {
            let depth = depth.checked_sub(1).ok_or(Failure::TooLarge)?;
            let arguments = arguments.iter().map(|&a| Self(a).symbol_within(depth)).collect::<Result<_, _>>()?;
            return Ok(Symbol::Function { negated, name: name.to_string_lossy().into(), arguments });
        }
        let (mut number, mut text) = (0, ptr::null());
        // SAFETY: each accessor is called on a handle of its own type.
        unsafe {
            let kind = clingo_symbol_type(self.0) as u32;
            Ok(if kind == clingo_symbol_type_e_clingo_symbol_type_number {
                check(clingo_symbol_number(self.0, &mut number))?;
                Symbol::Number(number.into())
            } else if kind == clingo_symbol_type_e_clingo_symbol_type_string {
                check(clingo_symbol_string(self.0, &mut text))?;
                Symbol::String(CStr::from_ptr(text).to_string_lossy().into())
            } else if kind == clingo_symbol_type_e_clingo_symbol_type_infimum {
                Symbol::Infimum
            } else {
                Symbol::Supremum
            })
        }
    }
}

/// Receives a ground program in place of the solver.
pub trait Observer {
    /// Returns false to stop the grounder.
    fn rule(&mut self, choice: bool, head: &[Atom], body: Body) -> bool;
    fn minimize(&mut self, priority: i32, terms: Vec<Weighted>);
    /// `atom` is 0 for a fact.
    fn name(&mut self, symbol: Interned, atom: Atom);
    /// `value` is `None` for a free atom.
    fn external(&mut self, atom: Atom, value: Option<bool>);
    fn edge(&mut self, edge: Edge);
}

/// How a search for models ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    /// There are no further models.
    Exhausted,
    /// It met a limit, or the caller had enough.
    Stopped,
}

pub struct Model<'a>(&'a clingo_model_t);

impl Model<'_> {
    pub fn holds(&self, literal: Literal) -> bool {
        let mut result = false;
        // SAFETY: the model is alive, and clingo takes an unknown atom for false.
        unsafe { clingo_model_is_true(self.0, literal, &mut result) && result }
    }

    /// The cost at each priority, the highest first.
    pub fn costs(&self) -> Result<Vec<i64>, Failure> {
        let mut size = 0;
        // SAFETY: the buffer has the size that clingo asked for.
        unsafe {
            check(clingo_model_cost_size(self.0, &mut size))?;
            let mut costs = vec![0; size];
            check(clingo_model_cost(self.0, costs.as_mut_ptr(), size))?;
            Ok(costs)
        }
    }
}

/// A grounder and a solver.
pub struct Control {
    raw: NonNull<clingo_control_t>,
    /// Where the logger writes errors. Owned, and freed after the control.
    errors: *mut String,
}

impl Drop for Control {
    fn drop(&mut self) {
        // SAFETY: both were allocated in `new`, and nothing refers to them any longer.
        unsafe {
            clingo_control_free(self.raw.as_ptr());
            drop(Box::from_raw(self.errors));
        }
    }
}

impl Control {
    pub fn new(options: &[&CStr]) -> Result<Self, Failure> {
        unsafe extern "C" fn log(code: clingo_warning_t, message: *const c_char, errors: *mut c_void) {
            if code as u32 == clingo_warning_e_clingo_warning_runtime_error {
                // SAFETY: `errors` is the control's own string, and the message is a C string.
                unsafe { (*errors.cast::<String>()).push_str(&CStr::from_ptr(message).to_string_lossy()) };
            }
        }
        // Without --no-gamma, this version of clasp loses answer sets of some disjunctive programs.
        let words: Vec<_> = [c"--warn=none", c"--no-gamma"].iter().chain(options).map(|word| word.as_ptr()).collect();
        let errors = Box::into_raw(Box::<String>::default());
        let mut raw = ptr::null_mut();
        // SAFETY: the words outlive the call, and `errors` outlives the control.
        check(unsafe { clingo_control_new(words.as_ptr(), words.len(), Some(log), errors.cast(), 20, &mut raw) })?;
        Ok(Self { raw: NonNull::new(raw).ok_or(Failure::TooLarge)?, errors })
    }

    pub fn ground(&mut self, program: &str) -> Result<(), Failure> {
        let text = CString::new(program).map_err(|_| Failure::Rejected("a string holds a null character".into()))?;
        let base = clingo_part { name: c"base".as_ptr(), params: ptr::null(), size: 0 };
        let raw = self.raw.as_ptr();
        // SAFETY: all pointers are valid for the calls, and the logger has returned when `errors` is read.
        unsafe {
            let grounded = clingo_control_add(raw, base.name, ptr::null(), 0, text.as_ptr())
                && clingo_control_ground(raw, &base, 1, None, ptr::null_mut());
            if !grounded && !String::is_empty(&*self.errors) {
                return Err(Failure::Rejected((*self.errors).clone()));
            }
            check(grounded)
        }
    }

    /// Grounds `program` into `observer`, and solves nothing.
    pub fn observe<O: Observer>(program: &str, observer: &mut O) -> Result<(), Failure> {
        let mut control = Self::new(&[])?;
        let callbacks = callbacks::<O>();
        // SAFETY: the control is dropped before the borrow of the observer ends.
        check(unsafe {
            clingo_control_register_observer(control.raw.as_ptr(), &callbacks, true, ptr::from_mut(observer).cast())
        })?;
        control.ground(program)?;
        // The grounder holds back names and costs until a step ends.
        control.solve(&[], |_| false).map(drop)
    }

    /// The atoms that the grounder could not rule out, with their literals.
    pub fn atoms(&self) -> Result<Vec<(Interned, Literal)>, Failure> {
        let (mut table, mut at, mut valid, mut found) = (ptr::null(), 0, false, Vec::new());
        // SAFETY: the table belongs to the control, and an iterator is read only while it is valid.
        unsafe {
            check(clingo_control_symbolic_atoms(self.raw.as_ptr(), &mut table))?;
            check(clingo_symbolic_atoms_begin(table, ptr::null(), &mut at))?;
            while check(clingo_symbolic_atoms_is_valid(table, at, &mut valid)).map(|()| valid)? {
                let (mut symbol, mut literal) = (0, 0);
                check(clingo_symbolic_atoms_symbol(table, at, &mut symbol))?;
                check(clingo_symbolic_atoms_literal(table, at, &mut literal))?;
                if literal != 0 {
                    found.push((Interned(symbol), literal));
                }
                check(clingo_symbolic_atoms_next(table, at, &mut at))?;
            }
        }
        Ok(found)
    }

    /// Sets an entry of the configuration, such as `solve.models`.
    pub fn configure(&mut self, key: &CStr, value: &str) -> Result<(), Failure> {
        let value = CString::new(value).unwrap_or_default();
        let (mut configuration, mut root, mut entry) = (ptr::null_mut(), 0, 0);
        // SAFETY: the configuration belongs to the control, and the strings outlive the calls.
        check(unsafe {
            clingo_control_configuration(self.raw.as_ptr(), &mut configuration)
                && clingo_configuration_root(configuration, &mut root)
                && clingo_configuration_map_at(configuration, root, key.as_ptr(), &mut entry)
                && clingo_configuration_value_set(configuration, entry, value.as_ptr())
        })
    }

    /// Adds ground statements.
    pub fn extend(&mut self, add: impl FnOnce(&mut Backend<'_>) -> Result<(), Failure>) -> Result<(), Failure> {
        let mut backend = ptr::null_mut();
        // SAFETY: the backend belongs to the control, which stays borrowed.
        unsafe {
            check(clingo_control_backend(self.raw.as_ptr(), &mut backend) && clingo_backend_begin(backend))?;
            add(&mut Backend(&mut *backend))?;
            check(clingo_backend_end(backend))
        }
    }

    /// Hands models to `visit` for as long as it returns true.
    pub fn solve(&mut self, assumed: &[Literal], mut visit: impl FnMut(&Model<'_>) -> bool) -> Result<Search, Failure> {
        let mode = clingo_solve_mode_e_clingo_solve_mode_yield;
        let (raw, mut handle) = (self.raw.as_ptr(), ptr::null_mut());
        // SAFETY: a model is used only until the search resumes, and the handle is closed on every path.
        unsafe {
            check(clingo_control_solve(
                raw,
                mode,
                assumed.as_ptr(),
                assumed.len(),
                None,
                ptr::null_mut(),
                &mut handle,
            ))?;
            let mut search = || {
                let (mut model, mut result) = (ptr::null(), 0);
                loop {
                    check(clingo_solve_handle_resume(handle) && clingo_solve_handle_model(handle, &mut model))?;
                    match model.as_ref() {
                        Some(model) if visit(&Model(model)) => {}
                        Some(_) => return Ok(Search::Stopped),
                        None => break,
                    }
                }
                check(clingo_solve_handle_get(handle, &mut result))?;
                let exhausted = result & clingo_solve_result_e_clingo_solve_result_exhausted != 0;
                Ok(if exhausted { Search::Exhausted } else { Search::Stopped })
            };
            let ending = search();
            check(clingo_solve_handle_close(handle))?;
            ending
        }
    }
}

/// The door through which ground statements reach the solver.
pub struct Backend<'a>(&'a mut clingo_backend_t);

// SAFETY (all methods): each slice is passed with its length, and outlives the call.
impl Backend<'_> {
    pub fn rule(&mut self, Rule { choice, head, body }: &Rule) -> Result<(), Failure> {
        let (heads, count) = (head.as_ptr(), head.len());
        check(match body {
            Body::All(body) => unsafe { clingo_backend_rule(self.0, *choice, heads, count, body.as_ptr(), body.len()) },
            Body::AtLeast(bound, terms) => {
                let terms = raw_terms(terms);
                unsafe {
                    clingo_backend_weight_rule(self.0, *choice, heads, count, *bound, terms.as_ptr(), terms.len())
                }
            }
        })
    }

    /// Makes the unused `atom` a fact. clasp numbers its auxiliary atoms from the highest that it has seen, so a
    /// higher atom without rules would otherwise share its value with one of them.
    pub fn seal(&mut self, atom: Atom) -> Result<(), Failure> {
        self.rule(&Rule::normal(atom, Body::All(Vec::new())))
    }

    /// An atom above all that the grounder has used.
    pub fn fresh(&mut self) -> Result<Atom, Failure> {
        let mut atom = 0;
        check(unsafe { clingo_backend_add_atom(self.0, ptr::null_mut(), &mut atom) }).map(|()| atom)
    }

    pub fn minimize(&mut self, priority: i32, terms: &[Weighted]) -> Result<(), Failure> {
        let terms = raw_terms(terms);
        check(unsafe { clingo_backend_minimize(self.0, priority, terms.as_ptr(), terms.len()) })
    }

    pub fn edge(&mut self, Edge { from, to, condition }: &Edge) -> Result<(), Failure> {
        check(unsafe { clingo_backend_acyc_edge(self.0, *from, *to, condition.as_ptr(), condition.len()) })
    }

    pub fn project(&mut self, atoms: &[Atom]) -> Result<(), Failure> {
        check(unsafe { clingo_backend_project(self.0, atoms.as_ptr(), atoms.len()) })
    }

    /// Makes the domain heuristic try `literal` early; the higher the level, the earlier.
    pub fn prefer(&mut self, literal: Literal, level: i32) -> Result<(), Failure> {
        let kind = match literal > 0 {
            true => clingo_heuristic_type_e_clingo_heuristic_type_true,
            false => clingo_heuristic_type_e_clingo_heuristic_type_false,
        };
        check(unsafe { clingo_backend_heuristic(self.0, literal.unsigned_abs(), kind as _, level, 0, ptr::null(), 0) })
    }
}

fn raw_terms(terms: &[Weighted]) -> Vec<clingo_weighted_literal> {
    terms.iter().map(|&(literal, weight)| clingo_weighted_literal { literal, weight }).collect()
}

/// The C callbacks that forward to an `O`, which must be their `data`.
// SAFETY (all callbacks): clingo passes valid arrays with their lengths, and `data` as it was registered.
fn callbacks<O: Observer>() -> clingo_ground_program_observer {
    type Data = *mut c_void;
    type Terms = *const clingo_weighted_literal;
    unsafe fn terms(start: Terms, count: usize) -> Vec<Weighted> {
        unsafe { slice(start, count) }.iter().map(|term| (term.literal, term.weight)).collect()
    }
    unsafe extern "C" fn rule<O: Observer>(
        choice: bool,
        head: *const Atom,
        heads: usize,
        body: *const Literal,
        length: usize,
        data: Data,
    ) -> bool {
        unsafe { (*data.cast::<O>()).rule(choice, slice(head, heads), Body::All(slice(body, length).to_vec())) }
    }
    unsafe extern "C" fn weight_rule<O: Observer>(
        choice: bool,
        head: *const Atom,
        heads: usize,
        bound: i32,
        body: Terms,
        length: usize,
        data: Data,
    ) -> bool {
        unsafe { (*data.cast::<O>()).rule(choice, slice(head, heads), Body::AtLeast(bound, terms(body, length))) }
    }
    unsafe extern "C" fn minimize<O: Observer>(priority: i32, start: Terms, count: usize, data: Data) -> bool {
        unsafe { (*data.cast::<O>()).minimize(priority, terms(start, count)) };
        true
    }
    unsafe extern "C" fn name<O: Observer>(symbol: clingo_symbol_t, atom: Atom, data: Data) -> bool {
        unsafe { (*data.cast::<O>()).name(Interned(symbol), atom) };
        true
    }
    unsafe extern "C" fn external<O: Observer>(atom: Atom, kind: clingo_external_type_t, data: Data) -> bool {
        let free = kind as u32 == clingo_external_type_e_clingo_external_type_free;
        let value = kind as u32 == clingo_external_type_e_clingo_external_type_true;
        unsafe { (*data.cast::<O>()).external(atom, (!free).then_some(value)) };
        true
    }
    unsafe extern "C" fn edge<O: Observer>(
        from: i32,
        to: i32,
        start: *const Literal,
        count: usize,
        data: Data,
    ) -> bool {
        unsafe { (*data.cast::<O>()).edge(Edge { from, to, condition: slice(start, count).to_vec() }) };
        true
    }
    clingo_ground_program_observer {
        rule: Some(rule::<O>),
        weight_rule: Some(weight_rule::<O>),
        minimize: Some(minimize::<O>),
        output_atom: Some(name::<O>),
        external: Some(external::<O>),
        acyc_edge: Some(edge::<O>),
        // SAFETY: every field is an optional function, for which zero is `None`.
        ..unsafe { std::mem::zeroed() }
    }
}

/// Like `from_raw_parts`, but an empty array may be null.
unsafe fn slice<'a, T>(start: *const T, length: usize) -> &'a [T] {
    // SAFETY: the caller vouches for a non-empty array.
    if length == 0 { &[] } else { unsafe { std::slice::from_raw_parts(start, length) } }
}

fn check(succeeded: bool) -> Result<(), Failure> {
    if succeeded {
        return Ok(());
    }
    // SAFETY: the message is null or a C string that lives until the next call into clingo.
    unsafe {
        let message = clingo_error_message();
        if message.is_null() || clingo_error_code() as u32 == clingo_error_e_clingo_error_bad_alloc {
            return Err(Failure::TooLarge);
        }
        Err(Failure::Died(CStr::from_ptr(message).to_string_lossy().into_owned()))
    }
}
