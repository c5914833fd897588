//! Assumptions under which two differing programs agree.
