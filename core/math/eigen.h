// Eigen, set up so that one build gives the same bits on every processor.
#pragma once

// Eigen's packets and block sizes would change the order of its sums.
#define EIGEN_DONT_VECTORIZE
#define EIGEN_NO_CPUID
#define EIGEN_DONT_PARALLELIZE
// A user's program may hold Eigen with other settings, and the linker would mix the two.
#define Eigen nashlag_eigen

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/QR>
#include <span>

namespace nashlag {

inline Eigen::Map<const Eigen::VectorXd> as_vector(std::span<const double> numbers) {
  return {numbers.data(), static_cast<Eigen::Index>(numbers.size())};
}

}  // namespace nashlag
