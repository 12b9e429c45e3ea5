#include "nashlag/space.h"

#include <map>
#include <stdexcept>

#include "core/sets/affine_hull.h"
#include "core/sets/box.h"
#include "core/sets/set_group.h"
#include "core/sets/strategy_simplex.h"

namespace nashlag {

struct Space::Chains {
  std::vector<ChainTask> single;
  std::vector<ChainGroupTask> grouped;
};

Space::Space(std::vector<SetPtr> sets) : sets_(std::move(sets)) {
  if (sets_.empty()) throw std::invalid_argument("a game needs at least one player");
  Chains chains;
  for (const SetPtr& set : sets_) {
    const Slice slice = {players_.size(), centre_.size(), centre_.size() + set->dimension()};
    players_.push_back(slice);
    free_.push_back({slice.index, slice.first, slice.first + set->intrinsic_dimension()});
    if (set->hull() != nullptr) with_equalities_.push_back(slice);
    centre_.insert(centre_.end(), set->inner_ball().centre.begin(), set->inner_ball().centre.end());
    const auto* chain = dynamic_cast<const ChainSet*>(set.get());
    const SetGroup* group = as_group(*set);
    if (chain != nullptr && (chains.single.empty() || chains.single[0].faces->dimension == slice.size())) {
      chains.single.push_back(chain->task(slice.index, slice.first));
    } else if (group != nullptr && group->chains() != nullptr) {
      chains.grouped.push_back(group->chains()->task(slice.index, slice.first));
    } else {
      (dynamic_cast<const BoxSet*>(set.get()) != nullptr ? boxes_ : others_).push_back(slice);
    }
  }
  chains_ = std::make_shared<const Chains>(std::move(chains));
  // Simplices of one size have the same directions, and one hull for all of them stays in the cache.
  std::map<std::size_t, const AffineHull*> of_size;
  for (const Slice& i : with_equalities_) {
    const Set& set = *sets_[i.index];
    lifters_.push_back(fixed_total_of(set) > 0 ? of_size.emplace(i.size(), set.hull()).first->second
                                               : set.hull());
  }
}

void Space::lift(LaneSpan directions) const {
  if (!lifters_.empty()) AffineHull::lift_each(lifters_, with_equalities_, directions);
}

void Space::project(ConstLaneSpan target, ConstLaneSpan moving, LaneSpan x) const {
  if (!chains_->single.empty()) project_chains(chains_->single, target, moving, x);
  if (!chains_->grouped.empty()) project_chains(chains_->grouped, target, moving, x);
  if (!boxes_.empty()) {
    vectorized([&] {
      for (const Slice& i : boxes_) {
        static_cast<const BoxSet&>(*sets_[i.index])
            .clip(target.subspan(i.first, i.size()), moving[i.index], x.subspan(i.first, i.size()));
      }
    });
  }
  for (const Slice& i : others_) {
    sets_[i.index]->project(target.subspan(i.first, i.size()), moving[i.index], x.subspan(i.first, i.size()));
  }
}

}  // namespace nashlag
