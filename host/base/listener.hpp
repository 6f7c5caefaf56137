// A callback that receives notes or warnings for the user.
#pragma once

#include <functional>
#include <string>

namespace eastsim {

using Listener = std::function<void(const std::string&)>;

/// Passes the text to the listener, unless the listener is empty.
inline void tell(const Listener& listener, const std::string& text) {
  if (listener) listener(text);
}

}  // namespace eastsim
