// A game of your own, with the whole command line: own-game run study.json
#include <nashlag/program.h>

#include <cmath>
#include <numeric>

namespace {

/// Senders share a link. Each values its own rate, and pays for the queue that all of them cause.
class Congestion final : public nashlag::Game {
 public:
  Congestion(const std::vector<double>& values, double toll)
      : Game(std::vector(values.size(), nashlag::make_box({0}, {2}))), values_(values), toll_(toll) {}

  /// This is all that a game needs. `gradient`, `potential` and the batched `costs` are optional.
  double cost(std::size_t player, std::span<const double> x) const override {
    const double load = std::accumulate(x.begin(), x.end(), 0.0);
    return toll_ * x[player] * load - values_[player] * std::log1p(x[player]);
  }

 private:
  std::vector<double> values_;
  double toll_;
};

std::unique_ptr<nashlag::Game> make_congestion(const nashlag::Input& input) {
  // A bad value ends in an error that names the file, the key and the rule.
  return std::make_unique<Congestion>(input["values"].numbers(nashlag::kPositive),
                                      input.number_or("toll", 0.25, nashlag::kPositive));
}

}  // namespace

int main(int argc, char** argv) {
  nashlag::Catalog catalog;
  catalog.add(nashlag::GameType{
      .name = "congestion",
      .summary = "senders that share a link",
      .keys = {{"values", "what each sender's rate is worth"}, {"toll", "the price of the queue", "0.25"}},
      .make = make_congestion});
  return nashlag::run_program(argc, argv, catalog);
}
