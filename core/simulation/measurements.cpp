#include "core/simulation/measurements.h"

#include "core/game/axis_costs.h"
#include "core/game/derived_game.h"

namespace nashlag {

Measurements::Measurements(const Batch& batch, std::size_t lane, const std::vector<double>& start)
    : batch_(batch),
      first_lane_(lane),
      end_lane_(batch.equilibria_differ_by_seed() ? lane + 1 : batch.runs.size()),
      keeps_actions_(std::ranges::any_of(runs(), &RunSpec::keeps_actions)),
      left_out_(batch.mix().bystanders({Conduct::kFixed, Conduct::kRandom}, batch.game.space())),
      path_(batch.path),
      ends_(batch) {
  const Space& space = batch.game.space();
  if (path_ == nullptr) {
    const EquilibriumProblem problem{batch.game, batch.coupling, fixed_players_of(batch.mix(), space, start)};
    path_ = &own_path_.emplace(problem,
                               problem.fixed.players.empty() ? borrowed(batch.solution)
                                                             : std::make_shared<const Solution>(solve(problem)),
                               batch.drift, batch.recorded);
  }
  records_.reserve(batch.measures.size());
  for (const MeasureType& measure : batch.measures) records_.emplace_back(measure, batch, keeps_actions_);
  if (has_loss(batch.measures, MeasureType::kRegret))
    history_.emplace(History{{space, path_->limits(), batch.iterations(), batch.drifts()}, *path_});
  if (batch.drift != nullptr && std::ranges::any_of(runs(), &RunSpec::keeps_track))
    track_.emplace(batch, left_out_);
  if (!RunEnds::is_plain(batch)) unlisted_.emplace();
}

std::uint32_t Measurements::next() const {
  std::uint32_t next =
      std::min(history_ ? history_->sample.next() : kNoIteration, track_ ? track_->next() : kNoIteration);
  for (const MeasureRecord& record : records_) next = std::min(next, record.next());
  return next;
}

Play Measurements::play_at(const PlayState& state) {
  if (!stage_ || (batch_.drift != nullptr && stage_->k() != state.k))
    stage_.emplace(*path_, state.k, lane_of(state.drifting, first_lane_));
  PlayState own = state;
  own.runs = end_lane_;
  std::function<FoundByRun()> search;
  if (unlisted_) search = [this, own] { return unlisted_->around(own, *stage_, first_lane_, left_out_); };
  return {own, *stage_, {*stage_, std::move(search)}, left_out_, history_ ? &*history_ : nullptr};
}

Lanes Measurements::measure(const PlayState& state) {
  const Play play = play_at(state);
  if (batch_.drift != nullptr && std::ranges::binary_search(batch_.recorded, play.k)) {
    play.stage.solution();  // Later ones are followed from it.
    std::ranges::copy(play.stage.values(), std::back_inserter(recorded_values_));
  }
  if (history_ && play.k == history_->sample.next()) history_->sample.add(play);
  if (track_ && play.k == track_->next()) track_->add(play);
  Lanes diverged = 0;
  bool used_equilibria = false;
  for (MeasureRecord& record : records_) {
    if (record.next() != play.k) continue;
    const std::optional<Lanes> value = record.take(play);
    for (std::size_t lane = first_lane_; lane < end_lane_ && value && record.type().must_be_finite; ++lane)
      diverged[lane] += 0 * (*value)[lane];
    used_equilibria = used_equilibria || record.type().uses_equilibria;
  }
  if (used_equilibria) ends_.keep(play);
  return diverged;
}

const MeasureRecord& Measurements::record_behind(std::size_t measure) const {
  const MeasureType& type = batch_.measures[measure];
  if (type.value) return records_[measure];
  return records_[std::ranges::find(batch_.measures, type.error_of, &MeasureType::name) -
                  batch_.measures.begin()];
}

Lanes Measurements::value_of(std::size_t measure, const PlayState& state) {
  const MeasureType& type = batch_.measures[measure];
  if (!type.value) return record_behind(measure).standard_error();
  return type.is_mean() ? records_[measure].mean(state) : type.value(play_at(state)).value_or(kNone);
}

Learned Measurements::learned_in(const Play& end, std::size_t lane,
                                 const std::optional<Equilibrium>& found) const {
  const Game& game = end.stage.game();
  Learned learned{lane_of(end.base, lane), lane_of(end.average, lane), {}, {}};
  learned.costs = costs_or_nan(game, learned.action);
  if (found) {
    learned.equilibrium = found->point;
    learned.equilibrium_costs = costs_or_nan(game, learned.equilibrium);
  }
  if (batch_.drift != nullptr)
    learned.track = batch_.runs[lane].keeps_track ? track_->of_lane(lane) : std::vector{kNone};
  if (batch_.drift == nullptr && path_->first_problem().fixed.players.empty()) return learned;
  const std::vector<Equilibrium>& equilibria = end.stage.solution().equilibria;
  learned.reference = lane_of(end.equilibria.nearest(end.base).points(end.base.size()), lane);
  learned.reference_costs =
      equilibria.empty() ? std::vector(learned.costs.size(), kNone) : costs_or_nan(game, learned.reference);
  return learned;
}

void Measurements::complete(const PlayState& state, ConstLaneSpan path, std::vector<RunResult>& results) {
  const auto failed = [](const RunResult& result) { return result.failed_at != 0; };
  if (std::ranges::all_of(std::span(results).first(end_lane_).subspan(first_lane_), failed)) return;
  const Play play = play_at(state);
  const auto share = std::ranges::find(batch_.measures, kFinalGapShare, &MeasureType::name);
  const auto found = ends_.search(play, records_.at(share - batch_.measures.begin()).values().back());
  LaneVector gaps =
      keeps_actions_ && has_loss(batch_.measures, MeasureType::kGap) ? gains_at(play, play.base) : LaneVector();
  for (std::size_t i = 0; i < left_out_.size() && !gaps.empty(); ++i) gaps[left_out_[i]] = kNone;
  const LaneVector regrets = keeps_actions_ && history_ ? regrets_of(play).by_player : LaneVector();
  std::array<SeriesList, 2> lists;  // Without and with actions.
  for (std::size_t lane = first_lane_; lane < end_lane_; ++lane) {
    RunResult& result = results[lane];
    if (failed(result)) continue;
    const bool keeps_actions = batch_.runs[lane].keeps_actions;
    SeriesList& list = lists[keeps_actions ? 1 : 0];
    if (!list) list = series_of(batch_.measures, batch_.recorded.size(), keeps_actions);
    result.series = list;
    result.values.reserve(total_length(*list));
    for (std::size_t m = 0; m < records_.size(); ++m) {
      const auto append = [&](const MeasureRecord& record) {
        if (!batch_.measures[m].value) return result.values.push_back(record.standard_error()[lane]);
        for (const Lanes& value : ConstLaneSpan(record.values()).last((*list)[m].length))
          result.values.push_back(value[lane]);
      };
      const MeasureRecord& record = record_behind(m);
      found[lane] && record.type().uses_equilibria
          ? append(ends_.retaken(record.type(), keeps_actions, play, found))
          : append(record);
    }
    if (!keeps_actions) continue;
    const FoundByRun& at_the_end = play.equilibria.found().empty() ? found : play.equilibria.found();
    Learned learned = learned_in(play, lane, at_the_end[lane]);
    learned.path = lane_of(path, lane);
    learned.gaps = lane_of(gaps, lane);
    learned.regrets = lane_of(regrets, lane);
    result.learned = std::make_shared<const Learned>(std::move(learned));
  }
}

void Measurements::transfer(Archive& archive) {
  archive.expect(records_.size());
  for (MeasureRecord& record : records_) record.transfer(archive);
  if (history_) history_->sample.transfer(archive);
  if (track_) track_->transfer(archive);
  ends_.transfer(archive);
  archive(recorded_values_);
  if (!archive.loading() || batch_.drift == nullptr) return;
  const auto count = static_cast<std::ptrdiff_t>(batch_.drift->keys().numbers().size());
  auto k = batch_.recorded.begin();
  for (auto values = recorded_values_.begin(); values != recorded_values_.end(); values += count)
    StageGame(*path_, *k++, {values, values + count}).solution();
}

double recorder_bytes(const Batch& batch) {
  const Space& space = batch.game.space();
  // A search for best responses holds about as much again, and under drift a game for each iteration.
  const std::size_t row = 2 * space.dimension() + space.players().size() +
                          (batch.coupling != nullptr ? batch.coupling->limits.size() : 0) +
                          (batch.drift != nullptr ? 200 + 20 * space.dimension() : 0);
  std::size_t numbers = has_loss(batch.measures, MeasureType::kRegret)
                            ? row * std::min(batch.iterations(), PlaySample::kCapacity)
                            : 0;
  std::size_t kept = batch.recorded.size();
  for (const MeasureType& measure : batch.measures)
    kept += measure.is_mean() && measure.uses_equilibria ? MeasureRecord::samples_for(measure, batch) : 0;
  if (RunEnds::follows(batch)) numbers += 3 * kept * space.dimension();
  if (batch.drift != nullptr)
    numbers += (kept + EquilibriumTrack::kPoints) * space.dimension() / kLanes + EquilibriumTrack::kMostLanes;
  return static_cast<double>(numbers * sizeof(Lanes) *
                             (batch.equilibria_differ_by_seed() ? batch.runs.size() : 1));
}

}  // namespace nashlag
