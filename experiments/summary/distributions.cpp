#include "experiments/summary/distributions.h"

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace nashlag {

double chance_of_at_most(std::size_t heads, std::size_t tosses) {
  return boost::math::cdf(boost::math::binomial(static_cast<double>(tosses), 0.5), static_cast<double>(heads));
}

/// The rounding hides the last bits, which may follow the system's library.
double student_point(double degrees, double tail) {
  return std::round(-1000 * boost::math::quantile(boost::math::students_t(degrees), tail)) / 1000;
}

}  // namespace nashlag
