#include "figures/publication.hpp"

#include <algorithm>

#include "base/listener.hpp"
#include "figures/gnuplot.hpp"

namespace eastsim {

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

std::vector<std::string> draw_figures(const std::function<plot::Figures()>& figures,
                                      const RunOptions& options) {
  if (!options.plots) return {};
  const plot::Drawing drawing = plot::draw(figures(), options.out);
  for (const std::string& problem : drawing.problems) tell(options.on_warning, problem);
  return drawing.drawn;
}

}  // namespace eastsim
