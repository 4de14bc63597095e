// Timing, averages and Markdown tables.
#pragma once

#include <chrono>
#include <iosfwd>
#include <string>
#include <vector>

namespace quadloop::bench {

/// The mean time of a call, repeated until `at_least` seconds have passed.
template <class Call>
double seconds_of(Call call, double at_least = 0.02) {
  const auto start = std::chrono::steady_clock::now();
  for (double calls = 1;; ++calls) {
    call();
    const double total =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (total >= at_least) return total / calls;
  }
}

// Each of these is NaN for no values, which prints as a dash.
double mean(const std::vector<double>& values);
double geometric_mean(const std::vector<double>& values);
double median(std::vector<double> values);

/// Three significant digits.
std::string figure(double value, const std::string& suffix = "");
std::string duration(double seconds);

void write_header(std::ostream& out, const std::vector<std::string>& titles);
void write_row(std::ostream& out, const std::vector<std::string>& cells);

}  // namespace quadloop::bench
