//! The values of a term: a term of the logic, and in the scope what makes it defined.

use super::{Result, Scope, Translator};
use crate::prove::formula::{Class, Formula, Function, Sort, Term};
use crate::syntax::program::{self as ast, BinaryOperator, UnaryOperator};

/// `\` copies its operands, so nesting it doubles them.
const LARGEST_COPIED_TERM: usize = 200;

impl Translator<'_> {
    pub(super) fn values(&self, terms: &[ast::Term], scope: &mut Scope) -> Result<Vec<Term>> {
        terms.iter().map(|term| self.value(term, scope)).collect()
    }

    pub(super) fn value(&self, term: &ast::Term, scope: &mut Scope) -> Result<Term> {
        Ok(match term {
            ast::Term::Value(symbol) => symbol.into(),
            ast::Term::Variable(name) => Term::Var(*self.bound.get(name).ok_or("a variable that nothing binds")?),
            ast::Term::Anonymous => return Err("`_` outside an atom of a body"),
            ast::Term::Pool(_) => return Err("a pool in this place"),
            ast::Term::Function(name, arguments) => match self.names.placeholder(name) {
                Some(placeholder) if arguments.is_empty() => placeholder,
                _ => Term::function(name.clone(), self.values(arguments, scope)?),
            },
            ast::Term::Unary(UnaryOperator::Minus, operand) => {
                let operand = self.value(operand, scope)?;
                if operand.is_integer() {
                    return Ok(operand.opposite());
                }
                scope.conjuncts.push(Formula::is(Class::Signed, operand.clone()));
                operand.under(Function::Minus)
            }
            ast::Term::Unary(UnaryOperator::Absolute, operand) => {
                self.integer(operand, scope)?.under(Function::Absolute)
            }
            ast::Term::Unary(UnaryOperator::Complement, operand) => {
                Term::Number(-1).minus(self.integer(operand, scope)?)
            }
            ast::Term::Binary(operator, left, right) => {
                binary(*operator, self.integer(left, scope)?, self.integer(right, scope)?, scope)?
            }
            ast::Term::Interval(low, high) => {
                let (low, high) = (self.integer(low, scope)?, self.integer(high, scope)?);
                let value = scope.fresh(Sort::Integer);
                scope.conjuncts.extend([Formula::at_most(low, value.clone()), Formula::at_most(value.clone(), high)]);
                value
            }
        })
    }

    fn integer(&self, term: &ast::Term, scope: &mut Scope) -> Result<Term> {
        if let ast::Term::Unary(UnaryOperator::Minus, operand) = term {
            return Ok(self.integer(operand, scope)?.opposite());
        }
        let value = self.value(term, scope)?;
        if !value.is_integer() {
            scope.conjuncts.push(Formula::is(Class::Integer, value.clone()));
        }
        Ok(value.into_integer())
    }
}

fn binary(operator: BinaryOperator, left: Term, right: Term, scope: &mut Scope) -> Result<Term> {
    let nonzero = |term: &Term| !Formula::equal(term.clone(), Term::Number(0));
    let function = match operator {
        BinaryOperator::Add => Function::Add,
        BinaryOperator::Subtract => return Ok(left.minus(right)),
        BinaryOperator::Multiply => Function::Multiply,
        BinaryOperator::And => Function::And,
        BinaryOperator::Or => Function::Or,
        BinaryOperator::Xor => Function::Xor,
        BinaryOperator::Divide => {
            scope.conjuncts.push(nonzero(&right));
            Function::Divide
        }
        BinaryOperator::Modulo => {
            let quotient = binary(BinaryOperator::Divide, left.clone(), right.clone(), scope)?;
            let mut size = 0;
            quotient.walk(&mut |_| size += 1);
            if size > LARGEST_COPIED_TERM {
                return Err("deeply nested `\\`");
            }
            return Ok(left.minus(right.times(quotient)));
        }
        BinaryOperator::Power => {
            scope.conjuncts.push(Formula::or([nonzero(&left), Formula::at_most(Term::Number(0), right.clone())]));
            Function::Power
        }
    };
    Ok(Term::Apply(function, vec![left, right]))
}
