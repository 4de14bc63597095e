#include "benchmarks/compare/charts.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "programs/svg.hpp"

namespace quadloop::bench {

void write_chart(std::ostream& out, const std::string& title, const std::string& axis,
                 const std::vector<Series>& series) {
  // Okabe and Ito's colours, which the colour-blind can tell apart.
  constexpr std::array<const char*, 8> kColours{"#0072b2", "#000000", "#d55e00", "#e69f00",
                                                "#009e73", "#cc79a7", "#56b4e9", "#999999"};
  constexpr std::array<const char*, 9> kDecades{"1 µs",   "10 µs", "100 µs", "1 ms", "10 ms",
                                                "100 ms", "1 s",   "10 s",   "100 s"};
  const auto decade_of = [](double seconds) {
    return std::clamp(std::log10(seconds) + 6, 0.0, 8.0);
  };
  std::size_t widest = 1;
  double decades = 1;
  for (const Series& line : series) {
    for (const auto& [x, seconds] : line.points) {
      widest = std::max(widest, x);
      decades = std::max(decades, std::ceil(decade_of(seconds)));
    }
  }
  const auto place = [&](std::size_t x, double decade) {
    return Pixel{70 + 440 * static_cast<double>(x) / static_cast<double>(widest),
                 340 - 296 * decade / decades};
  };
  Svg svg(out, 680, 390, title);
  for (std::size_t decade = 0; static_cast<double>(decade) <= decades; ++decade) {
    const Pixel left = place(0, static_cast<double>(decade));
    svg.line({left, place(widest, static_cast<double>(decade))},
             decade == 0 ? R"(stroke="#555")" : R"(stroke="#e4e4e4")");
    svg.text({left.x - 8, left.y + 4}, "end", kDecades[decade]);
  }
  std::size_t tick = 1;
  for (std::size_t step = 0; tick * 8 < widest; ++step)
    tick = step % 3 == 1 ? tick * 5 / 2 : tick * 2;
  for (std::size_t x = 0; x <= widest; x += tick)
    svg.text({place(x, 0).x, 357}, "middle", std::to_string(x));
  svg.text({290, 380}, "middle", axis);
  for (std::size_t i = 0; i < series.size(); ++i) {
    const std::string colour = std::string("\"") + kColours[i % kColours.size()] + "\"";
    std::vector<Pixel> points;
    for (const auto& [x, seconds] : series[i].points)
      points.push_back(place(x, decade_of(seconds)));
    svg.line(points, "stroke-width=\"1.6\" stroke=" + colour);
    for (const Pixel& point : points) svg.dot(point, 2, "fill=" + colour);
    const double row = 56 + 20 * static_cast<double>(i);
    svg.dot({535, row - 4}, 5, "fill=" + colour);
    svg.text({546, row}, "start", series[i].name);
  }
}

}  // namespace quadloop::bench
