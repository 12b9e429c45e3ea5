// Three firms learn in threads of their own, from a market that answers late and out of order.
#include <nashlag/player.h>
#include <nashlag/program.h>

#include <array>
#include <atomic>
#include <barrier>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <map>
#include <random>
#include <thread>

namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t kFirms = 3;
constexpr int kRounds = 20'000;
constexpr std::array<double, kFirms> kUnitCosts = {0.1, 0.3, 0.5};

/// In each round the firms supply at once, and the price falls with their total.
struct Market {
  std::array<std::atomic<double>, kFirms> supply = {};
  std::barrier<> bell{kFirms};

  double trade(std::size_t firm, double quantity) {
    supply[firm] = quantity;
    bell.arrive_and_wait();
    const double price = 2 - supply[0] - supply[1] - supply[2];
    bell.arrive_and_wait();
    return quantity * (kUnitCosts[firm] - price);
  }
};

double learn(std::uint32_t firm, Market& market) {
  const nashlag::MethodType method = nashlag::Catalog().method("rpg");
  nashlag::MethodSettings settings = method.defaults();
  settings.step.scale = 2;
  nashlag::Player player(
      {.set = nashlag::make_box({0}, {1}), .method = method, .settings = settings, .index = firm});

  std::minstd_rand random(firm + 1);
  std::exponential_distribution<double> microseconds(1 / (300.0 * (firm + 1)));
  std::multimap<Clock::time_point, std::pair<std::uint64_t, double>> bills;  // By the time they arrive.
  for (int round = 0; round < kRounds; ++round) {
    const nashlag::Player::Action action = player.next_action();
    const double cost = market.trade(firm, action.point[0]);
    bills.emplace(Clock::now() + std::chrono::microseconds(std::lround(microseconds(random))),
                  std::pair(action.ticket, cost));
    std::this_thread::sleep_for(std::chrono::microseconds(20));
    for (; !bills.empty() && bills.begin()->first <= Clock::now(); bills.erase(bills.begin())) {
      player.report(bills.begin()->second.first, bills.begin()->second.second);
    }
  }
  return player.position()[0];
}

}  // namespace

int main() {
  Market market;
  std::array<double, kFirms> learned = {};
  std::array<std::thread, kFirms> threads;
  for (std::uint32_t firm = 0; firm < kFirms; ++firm)
    threads[firm] = std::thread([&, firm] { learned[firm] = learn(firm, market); });
  for (std::thread& thread : threads) thread.join();

  const double price = (2 + kUnitCosts[0] + kUnitCosts[1] + kUnitCosts[2]) / (kFirms + 1);
  bool near = true;
  for (std::size_t firm = 0; firm < kFirms; ++firm) {
    std::printf("firm %zu supplies %.3f; its equilibrium is %.3f\n", firm, learned[firm],
                price - kUnitCosts[firm]);
    near = near && std::abs(learned[firm] - (price - kUnitCosts[firm])) < 0.05;
  }
  return near ? 0 : 1;
}
