#include "experiments/summary/tables.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/threads.h"
#include "experiments/summary/actions.h"
#include "experiments/summary/claim_tables.h"
#include "experiments/summary/rank_columns.h"

namespace nashlag {
namespace {

using RowWriter = std::function<void(std::size_t, std::string&)>;

/// Formats the parts on several threads and writes them in order, so that a table is never whole in memory.
void write_table(Folder& folder, const std::string& name, const std::string& header, std::size_t parts,
                 std::size_t threads, const RowWriter& write_part) {
  folder.write(name, [&](File& file) {
    file.write(header + "\n");
    const std::size_t per_block = std::clamp<std::size_t>(parts / threads, 1, 256);
    std::vector<std::string> blocks(4 * threads);
    for (std::size_t first = 0; first < parts; first += blocks.size() * per_block) {
      for_each_index(blocks.size(), threads, [&](std::size_t b) {
        blocks[b].clear();
        const std::size_t begin = first + b * per_block;
        for (std::size_t part = begin; part < std::min(parts, begin + per_block); ++part)
          write_part(part, blocks[b]);
      });
      for (const std::string& block : blocks) file.write(block);
    }
  });
}

void add_labels(CsvRow& row, const Plan& plan, std::size_t cell) {
  row.count(plan.cells[cell].number);
  for (const Factor factor : {kGame, kMethod, kDelay}) row.text(plan.level(plan.cells[cell], factor).label);
}

/// Columns keep their places from release to release, so the measures stand in three groups: the first curves,
/// the statistics of a run, and all that came later.
enum class Group { kFirst, kStatistics, kLater };

template <class Visit>
void for_measures(const Plan& plan, Group group, const Visit& visit) {
  const std::array<std::size_t, 4> ends = {0, 5, 12, plan.measures.size()};
  const auto g = static_cast<std::size_t>(group);
  for (std::size_t m = ends[g]; m < ends[g + 1]; ++m) visit(m, plan.measures[m]);
}

std::string runs_header(const Plan& plan) {
  std::string header = "cell,game,method,delay,seed,status";
  const auto add = [&](std::size_t, const MeasureType& measure) { header += "," + measure.name; };
  for_measures(plan, Group::kFirst, add);
  header += ",exponent";
  for (const double target : plan.targets) header += fmt::format(",iterations_to_{}", target);
  for_measures(plan, Group::kStatistics, add);
  header += ",failed_at";
  for_measures(plan, Group::kLater, add);
  return header;
}

void write_run(const Results& results, std::size_t number, std::string& out) {
  const Plan& plan = results.plan;
  if (!plan.owns(number)) return;
  static const RunResult invalid;
  const std::shared_ptr<const RunResult> stored = results.runs[number];
  const RunResult& run = stored ? *stored : invalid;
  CsvRow row(out);
  add_labels(row, plan, number / plan.seeds.size());
  row.count(plan.seed_of(number)).text(!stored ? "invalid" : run.failed_at == 0 ? "ok" : "failed");
  const auto add = [&](std::size_t, const MeasureType& measure) { row.number(run.last(measure.name)); };
  for_measures(plan, Group::kFirst, add);
  row.number(fitted_exponent(run.curve(kDistance), plan.recorded));
  for (const double target : plan.targets) row.number(iterations_to(target, run, plan.recorded));
  for_measures(plan, Group::kStatistics, add);
  row.number(run.failed_at != 0 ? run.failed_at : kNone);
  for_measures(plan, Group::kLater, add);
}

std::string cells_header(const Plan& plan, const std::vector<std::string>& parameters,
                         const MoreColumns& more) {
  std::string header;
  {
    CsvRow row(header);
    for (const std::string& name : parameters) row.text(name);
  }
  header.back() = ',';
  header = "cell,game,method,delay," + header + more.header +
           "iterations,covered,coverage,note,runs_ok,runs_failed,runs_invalid";
  const auto add = [&](std::size_t, const MeasureType& measure) {
    header += measure.extent == MeasureType::kLast
                  ? "," + measure.name
                  : fmt::format(",{0}_median,{0}_low,{0}_high,{0}_q10,{0}_q90,{0}_mean", measure.name);
  };
  for_measures(plan, Group::kFirst, add);
  header += ",exponent,exponent_low,exponent_high,exponent_from,exponent_to";
  for (const double target : plan.targets) {
    header += fmt::format(
        ",reached_{0},never_{0},iterations_to_{0},iterations_to_{0}_low,iterations_to_{0}_high", target);
  }
  for_measures(plan, Group::kStatistics, add);
  for_measures(plan, Group::kLater, add);
  return header + (more.tied_with.empty() ? "" : ",tied_with") + ",equilibria,best_responses";
}

void write_cell(const Plan& plan, std::size_t number, const CellSummary& summary,
                const std::vector<std::string>& parameters, const MoreColumns& more, std::string& out) {
  const Cell& cell = plan.cells[number];
  CsvRow row(out);
  add_labels(row, plan, number);
  for (const std::string& name : parameters) row.text(plan.field(cell, name));
  more.write(number, row);
  row.count(plan.recorded.back()).text(cell.coverage == Coverage::kCovered ? "true" : "false");
  row.text(name_of(cell.coverage)).text(cell.note);
  row.count(summary.ok).count(summary.failed).count(cell.valid() ? 0 : plan.seeds.size());
  const auto add = [&](std::size_t m, const MeasureType& measure) {
    const auto& [median, spread] = summary.measures[m];
    row.number(median.value);
    if (measure.extent == MeasureType::kLast) return;
    row.number(median.low).number(median.high).number(spread.q10).number(spread.q90).number(spread.mean);
  };
  for_measures(plan, Group::kFirst, add);
  row.estimate(summary.exponent)
      .count(plan.recorded[first_fitted_point(plan.recorded)])
      .count(plan.recorded.back());
  for (const TargetSummary& target : summary.targets) {
    row.count(target.reached).count(target.never).estimate(target.iterations);
  }
  for_measures(plan, Group::kStatistics, add);
  for_measures(plan, Group::kLater, add);
  if (!more.tied_with.empty()) row.text(more.tied_with[number]);
  const std::optional<Certainty> sure = plan.certainty_of(cell.levels[kGame]);
  for (const auto part : {&Certainty::equilibria, &Certainty::best_responses})
    row.text(!sure ? "" : *sure.*part ? "proven" : "searched");
}

void write_curve(const Results& results, std::size_t cell, const MeasureType& measure, std::string& out) {
  if (results.plan.seeds_with_curve(measure) == 0) return;
  const std::vector<Spread> spreads = curve_spreads(results, cell, measure.name);
  std::string start;
  CsvRow(start).count(results.plan.cells[cell].number).text(measure.name);
  start.back() = ',';
  for (std::size_t point = 0; point < spreads.size(); ++point) {
    const Spread& spread = spreads[point];
    if (spread.count == 0) continue;
    CsvRow row(out += start);
    row.count(results.plan.recorded[point]).count(spread.count);
    const std::size_t before = out.size();
    row.number(spread.q10);
    if (spread.count > 1) {
      row.number(spread.median).number(spread.q90).number(spread.mean);
      continue;
    }
    // Printing numbers is most of what a wide grid of single seeds costs, and here all four are equal.
    const std::size_t length = out.size() - before;
    for (int copy = 0; copy < 3; ++copy) out.append(out, before, length);
  }
}

void write_comparison(const Plan& plan, const Comparison& comparison, std::string& out) {
  const Cell& first = plan.cells[comparison.first];
  CsvRow(out)
      .text(plan.level(first, kGame).label)
      .text(plan.level(first, kDelay).label)
      .count(first.number)
      .text(plan.level(first, kMethod).label)
      .count(plan.cells[comparison.second].number)
      .text(plan.level(plan.cells[comparison.second], kMethod).label)
      .count(comparison.pairs)
      .count(comparison.first_wins)
      .unbounded(comparison.ratio);
}

/// The names of the tables of runs, cells, curves, actions, players and links.
using StageFiles = std::array<const char*, 6>;
constexpr StageFiles kGridFiles = {"runs.csv",    "cells.csv",   "curves.csv",
                                   "actions.csv", "players.csv", "links.csv"};
constexpr StageFiles kFreshFiles = {"tuned_runs.csv",    "tuned.csv",         "tuned_curves.csv",
                                    "tuned_actions.csv", "tuned_players.csv", "tuned_links.csv"};
constexpr const char* kComparisonsFile = "comparisons.csv";
constexpr std::array kClaimFiles = {"claims.csv", "claims_by_game.csv"};

void write_stage(Folder& folder, const Stage& stage, const StageFiles& files, const MoreColumns& more,
                 std::size_t threads) {
  const Results& results = stage.results;
  const Plan& plan = results.plan;
  write_table(folder, files[0], runs_header(plan), plan.run_count(), threads,
              [&](std::size_t run, std::string& out) { write_run(results, run, out); });
  const std::vector<std::string> parameters = plan.field_names();
  write_table(folder, files[1], cells_header(plan, parameters, more), plan.cells.size(), threads,
              [&](std::size_t cell, std::string& out) {
                write_cell(plan, cell, stage.summary.cells[cell], parameters, more, out);
              });
  write_table(folder, files[2], "cell,metric,iteration,runs,q10,median,q90,mean",
              plan.cells.size() * plan.measures.size(), threads_for_cells(plan, threads),
              [&](std::size_t part, std::string& out) {
                write_curve(results, part / plan.measures.size(), plan.measures[part % plan.measures.size()],
                            out);
              });
  const std::size_t kept = plan.action_seeds;
  const auto write_endings = [&](const char* file, const std::string& header, auto* write_rows) {
    write_table(folder, file, header, plan.cells.size() * kept, threads,
                [&](std::size_t part, std::string& out) {
                  write_rows(results, part / kept * plan.seeds.size() + part % kept, out);
                });
  };
  write_endings(files[3], actions_header(plan), write_actions);
  write_endings(files[4], players_header(plan), write_players);
  if (plan.has_network()) write_endings(files[5], kLinksHeader, write_links);
}

}  // namespace

void require_room_for_tables(const Folder& folder, const Question& question) {
  if (question.tuned()) folder.require_ours(std::span(kFreshFiles).first(3));
  if (!question.claims.empty()) folder.require_ours(kClaimFiles);
}

std::vector<std::string> table_names(const Answer& answer) {
  const std::size_t count = kGridFiles.size() - (answer.grid.results.plan.has_network() ? 0 : 1);
  std::vector<std::string> names(kGridFiles.data(), kGridFiles.data() + count);
  if (answer.fresh) names.insert(names.end(), kFreshFiles.data(), kFreshFiles.data() + count);
  names.emplace_back(kComparisonsFile);
  if (!answer.verdicts.empty()) names.emplace_back(kClaimFiles[0]);
  if (!claims_by_game_csv(answer).empty()) names.emplace_back(kClaimFiles[1]);
  return names;
}

void write_tables(Folder& folder, const Answer& answer, std::size_t threads) {
  // They would speak of an earlier study.
  for (const char* name : kFreshFiles) folder.remove_written(name);
  for (const char* name : kClaimFiles) folder.remove_written(name);
  folder.remove_written(kGridFiles.back());

  const Plan& plan = answer.grid.results.plan;
  const bool ranked = plan.study.find("rank_by") != nullptr && !answer.question.tuned() && answer.complete();
  write_stage(folder, answer.grid, kGridFiles,
              ranked ? rank_columns(answer.grid, answer.question) : MoreColumns(), threads);
  if (answer.fresh)
    write_stage(folder, *answer.fresh, kFreshFiles, choice_columns(*answer.fresh, plan, answer.question),
                threads);
  const Stage& judged = answer.judged();
  write_table(folder, kComparisonsFile,
              "game,delay,cell_a,method_a,cell_b,method_b,pairs,a_wins,ratio,ratio_low,ratio_high",
              judged.summary.comparisons.size(), threads, [&](std::size_t i, std::string& out) {
                write_comparison(judged.results.plan, judged.summary.comparisons[i], out);
              });
  if (!answer.verdicts.empty()) folder.write(kClaimFiles[0], claims_csv(answer));
  if (const std::string text = claims_by_game_csv(answer); !text.empty()) folder.write(kClaimFiles[1], text);
}

}  // namespace nashlag
