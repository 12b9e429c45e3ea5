#include "experiments/summary/distributions.h"

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace nashlag {
namespace {

namespace policies = boost::math::policies;

/// Boost tries out its functions when the program starts. Under valgrind, whose long double is a double, one of
/// those trials overflows, and by default that would end the program.
using Quiet = policies::policy<policies::overflow_error<policies::ignore_error>>;

}  // namespace

double chance_of_at_most(std::size_t heads, std::size_t tosses) {
  return boost::math::cdf(boost::math::binomial_distribution<double, Quiet>(static_cast<double>(tosses), 0.5),
                          static_cast<double>(heads));
}

/// The rounding hides the last bits, which may follow the system's library.
double student_point(double degrees, double tail) {
  return std::round(-1000 *
                    boost::math::quantile(boost::math::students_t_distribution<double, Quiet>(degrees), tail)) /
         1000;
}

}  // namespace nashlag
