//! Small feeds, each with one thing to get right.
