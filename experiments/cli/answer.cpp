#include <fmt/format.h>

#include "experiments/cli/commands.h"
#include "experiments/report/answer_text.h"

namespace nashlag {

void print_verdicts(const Answer& answer) {
  fmt::print("{}", verdicts_text(answer));
  if (!answer.verdicts.empty()) std::fflush(stdout);
}

void print_answer(const Answer& answer) {
  const bool asks_ranks = answer.complete() && answer.grid.results.plan.study.find("rank_by") != nullptr;
  fmt::print("{}", answer_text(answer, answer.fresh || asks_ranks));
}

}  // namespace nashlag
