#include "benchmarks/support/figures.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <numeric>
#include <sstream>

#include "quadloop/write.hpp"

namespace quadloop::bench {

double mean(const std::vector<double>& values) {
  return values.empty() ? NAN
                        : std::accumulate(values.begin(), values.end(), 0.0) /
                              static_cast<double>(values.size());
}

double geometric_mean(const std::vector<double>& values) {
  std::vector<double> logarithms(values.size());
  std::ranges::transform(values, logarithms.begin(), [](double value) { return std::log(value); });
  return std::exp(mean(logarithms));
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values.empty() ? NAN : (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

std::string figure(double value, const std::string& suffix) {
  if (std::isnan(value)) return "-";
  std::ostringstream text;
  const double size = std::abs(value);
  text << std::fixed << std::setprecision(size >= 100 ? 0 : size >= 10 ? 1 : 2) << value << suffix;
  return text.str();
}

std::string duration(double seconds) {
  if (seconds < 1e-3) return figure(seconds * 1e6, " µs");
  return seconds < 1 ? figure(seconds * 1e3, " ms") : figure(seconds, " s");
}

void write_header(std::ostream& out, const std::vector<std::string>& titles) {
  write_row(out, titles);
  write_row(out, std::vector<std::string>(titles.size(), "---"));
}

void write_row(std::ostream& out, const std::vector<std::string>& cells) {
  for (const std::string& cell : cells) {
    out << "| ";
    for (const char c : printable(cell))
      out << (std::string_view("|<>[]*`\\&").find(c) != std::string_view::npos ? "\\" : "") << c;
    out << ' ';
  }
  out << '|' << std::endl;
}

}  // namespace quadloop::bench
