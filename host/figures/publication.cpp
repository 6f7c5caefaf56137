#include "figures/publication.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/listener.hpp"
#include "figures/gnuplot.hpp"

namespace eastsim {
namespace {

/// The first few names, and a count of the rest.
std::vector<std::string> few_of(std::vector<std::string> names) {
  constexpr std::size_t kMostNamed = 6;
  if (names.size() <= kMostNamed) return names;
  names[kMostNamed - 1] = counted(names.size() - kMostNamed + 1, "other");
  names.resize(kMostNamed);
  return names;
}

}  // namespace

void Publication::add(const Table& piece) {
  const auto [file, is_new] = files_.try_emplace(piece.name, folder_ / (piece.name + ".csv"));
  const std::string text = piece.csv();
  file->second.append(std::string_view(text).substr(is_new ? 0 : text.find('\n') + 1));
}

std::vector<std::string> Publication::commit() {
  std::vector<std::string> notes;
  if (!std::ranges::all_of(files_,
                           [](const auto& file) { return file.second.changes_nothing(); })) {
    notes = plot::withdraw(folder_);
  }
  for (auto& entry : files_) entry.second.commit();
  return notes;
}

void draw_figures(const std::function<plot::Figures()>& figures, const RunOptions& options,
                  Result& result) {
  if (!options.plots) return;
  const plot::Figures all = figures();
  const plot::Drawing drawing = plot::draw(all, options.out);
  for (const std::string& problem : drawing.problems) tell(options.on_warning, problem);
  result.plots = drawing.drawn;
  std::vector<std::string> animations;
  for (const plot::Figure& figure : all) {
    if (!figure.frames.empty() && std::erase(result.plots, figure.name) != 0)
      animations.push_back(figure.name + ".gif");
  }
  if (!animations.empty())
    result.notes.push_back("The frames are animated in " + series_text(animations, "and") + '.');
  // Figures that leave out the same share one note.
  std::map<std::string, std::vector<std::string>> names;
  for (const plot::Figure& figure : all) {
    for (const std::string& omission : plot::with_axis_limits(figure).omissions)
      names[omission].push_back(figure.name);
  }
  for (const auto& [omission, whose] : names) {
    result.notes.push_back(fmt::format("{} {} {}.",
                                       whose.size() == 1 ? "The plot" : "Each of the plots",
                                       series_text(few_of(whose), "and"), omission));
  }
}

}  // namespace eastsim
