// Holds a user's method to the rules of `Learner::play`.
#pragma once

#include <stdexcept>
#include <string>

#include "nashlag/method.h"

namespace nashlag {

/// Why a run failed. The numbers are stored.
enum class Failure : std::uint8_t { kNotFinite, kException, kLeftSet, kWroteNote, kWroteAnchor };

std::string_view describe(Failure failure);
/// Whether the method's code is at fault, rather than the run's luck.
inline bool breaks_rules(Failure failure) { return failure >= Failure::kLeftSet; }

class RuleBroken : public std::invalid_argument {
 public:
  RuleBroken(const std::string& message, Failure cause, double k)
      : std::invalid_argument(message), failure(cause), iteration(k) {}

  Failure failure;
  double iteration;
};

/// Marks a method as ours: the tests check its contract, so no run has to. A copy with another `make` loses
/// the mark.
MethodType vetted(MethodType type);
bool is_vetted(const MethodType& type);
/// Empty if all of a learner's state can be saved.
std::string objection_to_saving(const MethodType& type);

/// Watches some players of one learner.
class ContractCheck {
 public:
  /// Only the first `lanes` lanes count. `numbers` are those in the game of the space's players.
  ContractCheck(const MethodType& type, const Space& space, std::span<const std::size_t> numbers,
                std::size_t lanes);

  /// Calls `Learner::play`. Throws `RuleBroken` if that leaves the set, or writes a part that its type lacks.
  void play(Learner& learner, const Round& round, Query query);

  /// For `Feedback::note` of a method that keeps none: reading it gives NaN.
  OptionalSpan<const Lanes> no_note() const { return OptionalSpan<const Lanes>::absent(no_note_); }

 private:
  void check_unwritten(LaneVector& memory, Failure failure, double k) const;
  bool may_be_outside(ConstLaneSpan point);
  void check_inside(ConstLaneSpan point, const char* name, double k);

  const MethodType& type_;
  const Space& space_;
  std::span<const std::size_t> numbers_;
  std::size_t lanes_;
  bool vetted_;
  LaneVector no_note_, stray_note_, stray_anchor_, nearest_, moving_;
  std::vector<double> allowed_;        ///< By coordinate: how far outside still counts as rounding.
  std::vector<double> lower_, upper_;  ///< Of the boxes among the sets, widened by that.
};

}  // namespace nashlag
