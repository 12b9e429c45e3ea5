#include "core/sets/set_group.h"

#include <algorithm>

#include "core/sets/box.h"

namespace nashlag {
namespace {

/// None unless all are of that class.
template <class Kind>
std::optional<std::array<const Kind*, kLanes>> all_as(const std::array<SetPtr, kLanes>& sets) {
  std::array<const Kind*, kLanes> cast;
  std::ranges::transform(sets, cast.begin(),
                         [](const SetPtr& set) { return dynamic_cast<const Kind*>(set.get()); });
  return std::ranges::count(cast, nullptr) == 0 ? std::optional(cast) : std::nullopt;
}

}  // namespace

SetGroup::SetGroup(std::array<SetPtr, kLanes> members)
    : members_(std::move(members)),
      centres_(members_[0]->dimension()),
      is_one_set_(std::ranges::all_of(members_, [&](const SetPtr& set) {
        // A simplex without equalities has nothing but its dimension.
        return set == members_[0] || (set->type() == "simplex" && type() == "simplex");
      })) {
  set_inner_ball(members_[0]->inner_ball(), centres_.size());
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    write_lane(members_[lane]->inner_ball().centre.data(), lane, centres_);
    radii_[lane] = members_[lane]->inner_ball().radius;
  }
  if (const auto chains = all_as<ChainSet>(members_)) chains_ = std::make_unique<ChainGroup>(*chains);
  if (const auto boxes = all_as<BoxSet>(members_)) {
    lower_ = upper_ = centres_;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      write_lane((*boxes)[lane]->lower().data(), lane, lower_);
      write_lane((*boxes)[lane]->upper().data(), lane, upper_);
    }
  }
}

void SetGroup::project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const {
  if (is_one_set_) return members_[0]->project(target, moving, x);
  if (chains_) {
    const ChainGroupTask alone = chains_->task(0, 0);
    return project_chains({&alone, 1}, target, {&moving, 1}, x);
  }
  if (!lower_.empty()) {
    return vectorized([&] {
      for (std::size_t j = 0; j < x.size(); ++j)
        x[j] = where(moving, clipped(target[j], lower_[j], upper_[j]), x[j]);
    });
  }
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    Lanes own = 0;
    own[lane] = moving[lane];
    if (own[lane] > 0) members_[lane]->project(target, own, x);
  }
}

}  // namespace nashlag
