// Prints the seconds that Eigen takes to multiply a square matrix by 8 vectors, in its quickest layout. It is
// built for this processor alone, and shares no code with nashlag.
#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <string>

namespace {

template <class Product>
double least_seconds(const Product& product) {
  constexpr int kTurns = 15;
  constexpr int kRepeats = 200;
  double least = HUGE_VAL;
  for (int turn = 0; turn < kTurns; ++turn) {
    const auto start = std::chrono::steady_clock::now();
    for (int repeat = 0; repeat < kRepeats; ++repeat) product();
    least = std::min(least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return least / kRepeats;
}

template <int kMatrixOrder, int kVectorOrder>
double seconds_in_layout(int size) {
  using Square = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, kMatrixOrder>;
  using Vectors = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, kVectorOrder>;
  const Square matrix = Square::Random(size, size);
  const Vectors x = Vectors::Random(size, 8);
  Vectors product(size, 8);
  return least_seconds([&] {
    product.noalias() = matrix * x;
    asm volatile("" : : "r"(product.data()) : "memory");
  });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return std::fputs("usage: nashlag_eigen_product SIZE\n", stderr), 2;
  const int size = std::stoi(argv[1]);
  std::printf("%g\n", std::min({seconds_in_layout<Eigen::ColMajor, Eigen::ColMajor>(size),
                                seconds_in_layout<Eigen::ColMajor, Eigen::RowMajor>(size),
                                seconds_in_layout<Eigen::RowMajor, Eigen::ColMajor>(size),
                                seconds_in_layout<Eigen::RowMajor, Eigen::RowMajor>(size)}));
}
