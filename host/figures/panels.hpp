// Panels that the figures of every experiment are made of.
#pragma once

#include <functional>

#include "figures/figure.hpp"

namespace eastsim::plot {

inline constexpr const char* kTime = "time *t*";

/// A key can tell this many curves apart by their colours.
inline constexpr std::size_t kMostInKey = 7;

/// Whether a column has too many values for a key, and takes a colour bar.
bool is_large_sweep(const Table& table, const std::string& column);

/// Whether a table has an eps so low that the paper's scaled variables are worth a figure.
bool reaches_cold(const Table& table);

/// Splits a table by a column, as groups() does. In a large sweep the groups are shaded by value
/// and have no titles, and the panel gains a colour bar.
std::vector<Group> sweep_groups(Panel& panel, const Table& table, const std::string& column = "eps",
                                const std::string& symbol = "ε");

/// A panel with points for each value of the sweep. A large sweep gets lines instead, inside bands
/// that show their errors.
Panel sweep_panel(const Table& table, const std::string& x, const std::string& y, Axis across,
                  Axis up, const std::string& column = "eps", const std::string& symbol = "ε");

/// A panel with points for each group. If the table has a column Y_theory, that is drawn as a line.
Panel family_panel(const std::vector<Group>& family, const std::string& x, const std::string& y,
                   Axis across, Axis up, const std::string& theory = "theory");

/// Adds two columns of a group, one as a line and one as dashes, each inside a band of its errors.
void add_line_and_dashes(Panel& panel, const Group& group, const std::string& x,
                         const std::string& line, const std::string& dashes);

/// A figure whose panels stand above one another, and share their x axis and their colour bar.
Figure stacked(std::string name, std::vector<Panel> panels);

inline Figure single_panel(Panel panel) { return {{}, {std::move(panel)}}; }

/// Adds the figure make(group) for a few values of the sweep. They are called NAME, NAME-2 and so
/// on, and each has its value in its caption. NAME is the table's name unless `name` is given.
void add_each(Figures& all, const Table& table, const std::string& sweep,
              const std::function<Figure(const Group&)>& make, const std::string& name = {});

const Table* table_if(const std::vector<Table>& tables, const std::string& name);

}  // namespace eastsim::plot
