#pragma once

#include <string>
#include <string_view>

namespace sitehazard {

// A style or a description is replaced by each run, until someone edits it. So ours end with these words and a digest
// of all the rest, which an edit breaks.

inline constexpr std::string_view seal_words = "Written by sitehazard ";

/// With the digest after the last seal_words, which the text must hold.
std::string sealed(std::string text);
/// With a comment at its end that holds the seal.
std::string sealed_xml(const std::string& document);

/// Whether a text is just as sealed() gave it.
bool is_sealed(std::string text);

/// Whether there is nothing at a path, or only a file that is still sealed.
bool is_ours_to_replace(const std::string& path);

/// Eight hexadecimal digits that tell one text from another.
std::string short_digest(std::string_view text);

} // namespace sitehazard
