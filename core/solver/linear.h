#pragma once

#include <vector>

namespace nashlag {

/// Solves a square system, given row after row, by elimination with complete pivoting. Unknowns that a singular
/// matrix leaves free are 0. It is not Eigen's, whose last bits follow its version and the compiler's flags.
std::vector<double> solve_linear(std::vector<double> matrix, std::vector<double> right);

}  // namespace nashlag
