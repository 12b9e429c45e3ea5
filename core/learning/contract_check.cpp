#include "core/learning/contract_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/game/pseudo_gradient.h"
#include "core/input/value.h"
#include "core/math/lane_access.h"
#include "core/sets/box.h"
#include "core/sets/set_types.h"

namespace nashlag {
namespace {

/// No method computes it by chance, and it does not overflow when squared.
constexpr double kUnwritten = 0x1.badc0ffee0ddfp+200;
/// Room for the rounding of a projection from afar, as a share of a set's magnitude.
constexpr double kOverstep = 1e-9;

struct VettedMaker {
  decltype(MethodType::make) make;

  std::unique_ptr<Learner> operator()(const LearnerSetup& setup) const { return make(setup); }
};

}  // namespace

std::string_view describe(Failure failure) {
  constexpr std::array<std::string_view, 5> kWords = {
      "no longer finite", "its game or method threw an exception", "the method's `play` left the set",
      "the method's `play` wrote `Query::note` (set `keeps_note` in its `MethodType`)",
      "the method's `play` wrote `Query::anchor` (only `Signal::kTwoPoint` has one)"};
  return kWords.at(static_cast<std::size_t>(failure));
}

MethodType vetted(MethodType type) {
  type.make = VettedMaker{std::move(type.make)};
  return type;
}

bool is_vetted(const MethodType& type) { return type.make.target<VettedMaker>() != nullptr; }

std::string objection_to_saving(const MethodType& type) {
  if (is_vetted(type) || type.resumable) return {};
  return type.name +
         " may have state that nashlag cannot see; if all of it is in `remember`, set `resumable` in its "
         "`MethodType`";
}

ContractCheck::ContractCheck(const MethodType& type, const Space& space, std::span<const std::size_t> numbers,
                             std::size_t lanes)
    : type_(type),
      space_(space),
      numbers_(numbers),
      lanes_(lanes),
      vetted_(is_vetted(type)),
      no_note_(space.dimension(), Lanes(std::nan(""))),
      stray_note_(space.dimension(), Lanes(kUnwritten)),
      stray_anchor_(vetted_ ? LaneVector() : stray_note_),
      nearest_(stray_anchor_),
      moving_(vetted_ ? LaneVector() : all_moving(space, lanes)) {
  if (vetted_) return;
  for (const SetPtr& set : space.sets()) {
    const double allowed = kOverstep * magnitude_of(set->inner_ball());
    allowed_.insert(allowed_.end(), set->dimension(), allowed);
    const auto* box = dynamic_cast<const BoxSet*>(set.get());
    for (std::size_t j = 0; box != nullptr && j < set->dimension(); ++j) {
      lower_.push_back(box->lower()[j] - allowed);
      upper_.push_back(box->upper()[j] + allowed);
    }
  }
}

void ContractCheck::play(Learner& learner, const Round& round, Query query) {
  const bool has_anchor = !query.anchor.empty();
  if (query.note.empty()) query.note = OptionalSpan<Lanes>::absent(stray_note_);
  if (!has_anchor) query.anchor = OptionalSpan<Lanes>::absent(stray_anchor_);
  learner.play(round, query);
  if (vetted_ && round.k > 1) return;
  check_unwritten(stray_note_, Failure::kWroteNote, round.k);
  if (vetted_) return;
  check_unwritten(stray_anchor_, Failure::kWroteAnchor, round.k);
  check_inside(query.played, "played", round.k);
  if (has_anchor) check_inside(query.anchor, "anchor", round.k);
}

void ContractCheck::check_unwritten(LaneVector& memory, Failure failure, double k) const {
  Lanes change = 0;
  vectorized([&] {
    Lanes sum = 0;
    for (const Lanes& entry : memory) sum += (entry - kUnwritten) * (entry - kUnwritten);
    change = sum;
  });
  if (std::all_of(change.data(), change.data() + kLanes, [](double amount) { return amount == 0; })) return;
  std::fill(memory.begin(), memory.end(), kUnwritten);
  throw RuleBroken(fmt::format("{}: {}", type_.name, describe(failure)), failure, k);
}

/// A test of all lanes at once is far quicker than asking each for its depth.
bool ContractCheck::may_be_outside(ConstLaneSpan point) {
  const bool boxes = lower_.size() == point.size();
  if (!boxes) space_.project(point, moving_, nearest_);
  Lanes beyond = 0;
  vectorized([&] {
    Lanes count = 0;
    for (std::size_t j = 0; j < point.size() && boxes; ++j)
      count += where(lower_[j] - point[j], 1, 0) + where(point[j] - upper_[j], 1, 0);
    for (std::size_t j = 0; j < point.size() && !boxes; ++j)
      count += where((point[j] - nearest_[j]) * (point[j] - nearest_[j]) - allowed_[j] * allowed_[j], 1, 0);
    beyond = count;
  });
  return std::any_of(beyond.data(), beyond.data() + lanes_, [](double count) { return count > 0; });
}

/// A point that is not finite is left to the recorder: that is divergence, not a broken rule.
void ContractCheck::check_inside(ConstLaneSpan point, const char* name, double k) {
  if (!may_be_outside(point)) return;
  for (const Slice& i : space_.players()) {
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      const std::vector<double> own = lane_of(point.subspan(i.first, i.size()), lane);
      const double distance = -space_.sets()[i.index]->depth(own);
      if (!std::isfinite(distance) || distance <= allowed_[i.first]) continue;
      throw RuleBroken(
          fmt::format("{}: {}: at iteration {}, `Query::{}` of player {} is {}, {:.3g} outside", type_.name,
                      describe(Failure::kLeftSet), k, name, numbers_[i.index], preview_point(own), distance),
          Failure::kLeftSet, k);
    }
  }
}

}  // namespace nashlag
