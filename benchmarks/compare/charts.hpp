#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace quadloop::bench {

struct Series {
  std::string name;
  std::vector<std::pair<std::size_t, double>> points;  // a count or a size, and seconds
};

/// An SVG line chart with a logarithmic time axis.
void write_chart(std::ostream& out, const std::string& title, const std::string& axis,
                 const std::vector<Series>& series);

}  // namespace quadloop::bench
