"""The benchmark beside other solvers. A module with `entries` adds its problems, their accuracy and their peers."""
