#include "programs/svg.hpp"

#include <array>
#include <charconv>
#include <ostream>

#include "quadloop/write.hpp"
#include "text/closing.hpp"

namespace quadloop {
namespace {

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : printable(text))
    result += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
  return result;
}

/// Whatever the locale.
std::string decimal(double value) {
  std::array<char, 400> digits{};
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, 1).ptr};
}

}  // namespace

Svg::Svg(std::ostream& out, int width, int height, std::string_view title) : out_(out) {
  out << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << width << "\" height=\"" << height
      << "\" viewBox=\"0 0 " << width << ' ' << height
      << R"(" font-family="sans-serif" font-size="12">)"
      << "\n<title>" << escaped(title) << "</title>\n"
      << R"(<rect width="100%" height="100%" fill="white"/>)" << '\n';
  text({width / 2.0, 22}, "middle", title, R"(font-size="15")");
}

Svg::~Svg() { write_closing(out_, "</svg>\n"); }

void Svg::line(const std::vector<Pixel>& points, std::string_view style) {
  if (points.size() < 2) return;
  out_ << R"(<polyline fill="none" )" << style << " points=\"";
  for (const Pixel& point : points) out_ << decimal(point.x) << ',' << decimal(point.y) << ' ';
  out_ << "\"/>\n";
}

void Svg::segments(const std::vector<std::array<Pixel, 2>>& ends, std::string_view style) {
  if (ends.empty()) return;
  out_ << R"(<path fill="none" )" << style << " d=\"";
  for (const auto& [from, to] : ends)
    out_ << 'M' << decimal(from.x) << ',' << decimal(from.y) << 'L' << decimal(to.x) << ','
         << decimal(to.y);
  out_ << "\"/>\n";
}

void Svg::dot(Pixel centre, double radius, std::string_view style) {
  out_ << "<circle cx=\"" << decimal(centre.x) << "\" cy=\"" << decimal(centre.y) << "\" r=\""
       << decimal(radius) << "\" " << style << "/>\n";
}

void Svg::text(Pixel place, std::string_view anchor, std::string_view content,
               std::string_view style) {
  out_ << "<text x=\"" << decimal(place.x) << "\" y=\"" << decimal(place.y) << "\" text-anchor=\""
       << anchor << "\" " << style << '>' << escaped(content) << "</text>\n";
}

}  // namespace quadloop
