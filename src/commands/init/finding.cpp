#include "commands/init/finding.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

#include "hazards/catalogue.hpp"
#include "layers/layers.hpp"
#include <cctype>
#include <filesystem>

namespace sitehazard {

LayerSpec::Clues Role::clues() const {
    if (*this == sites) {
        return {1, "Without sites the job can only be mapped."};
    }
    if (*this == surface) {
        return {buildings.clues().place + 1};
    }
    if (*this == hazard_map) {
        return {.place = 1000, .margin = 0}; // after the layers
    }
    const auto kind = std::find_if(layer_kinds().begin(), layer_kinds().end(),
                                   [this](const LayerKind& one) { return one.spec.name == name; });
    return kind != layer_kinds().end() ? kind->spec.clues : LayerSpec::Clues{};
}

const MappedLayer* Role::mapped() const {
    for (const Hazard* hazard : hazards()) {
        for (const MappedLayer& layer : hazard->layers) {
            if (layer.spec.name == name) {
                return &layer;
            }
        }
    }
    return nullptr;
}

const std::vector<Role>& all_roles() {
    static const std::vector<Role> roles = [] {
        std::vector<Role> all{Role::sites, Role::surface, Role::hazard_map};
        for (const LayerKind& kind : layer_kinds()) {
            if (kind.spec.clues.place > 0) {
                all.push_back({kind.spec.name});
            }
        }
        std::sort(all.begin(), all.end());
        return all;
    }();
    return roles;
}

std::string toml_text(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') {
            quoted += {'\\', c};
        } else if (static_cast<unsigned char>(c) < ' ' || c == '\x7f') {
            quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
        } else {
            quoted += c;
        }
    }
    return quoted + '"';
}

LayerSource Finding::source() const {
    return {.key = "init", .files = {files}, .layer = layer, .crs = crs};
}

std::string Finding::label() const {
    const std::filesystem::path first = files.front();
    if (files.size() > 1) {
        return fmt::format("{}/{} and {} more tiles", first.parent_path().filename().string(),
                           first.filename().string(), files.size() - 1);
    }
    return first.filename().string() + (layer.empty() ? "" : " (" + layer + ")");
}

std::string Finding::refusal_as(Role wanted) const {
    try {
        if (const MappedLayer* declared = wanted.mapped(); declared != nullptr && declared->check_name != nullptr) {
            declared->check_name(name_of_file(files.front()), {});
        }
        return {};
    } catch (const ValueError& error) {
        return error.what();
    }
}

void Finding::take(Role as, int new_rank, std::string evidence) {
    role = as;
    rank = new_rank;
    why = imposed && as != Role::none ? "" : std::move(evidence);
}

void Finding::add_key(std::string name, std::string_view text, std::string comment) {
    keys.push_back({std::move(name), toml_text(text), std::move(comment)});
}

Box eastward(Box box) {
    if (!box.empty() && box.max.x < 0) {
        return {box.min + Point{360, 0}, box.max + Point{360, 0}};
    }
    return box.min.x < 0 ? Box{{0, box.min.y}, {360, box.max.y}} : box;
}

NameWords::NameWords(std::string_view name) : joined_(name_key(name)) {
    unsigned char last = ' ';
    for (const unsigned char c : name) {
        if (std::isalpha(c) != 0) {
            if (std::isalpha(last) == 0 || (std::islower(last) != 0 && std::isupper(c) != 0)) {
                words_.emplace_back();
            }
            words_.back() += static_cast<char>(std::tolower(c));
        }
        last = c;
    }
}

bool NameWords::has(const std::vector<std::string_view>& wanted) const {
    return std::any_of(wanted.begin(), wanted.end(), [this](std::string_view word) {
        return word.size() >= 5 || word.find_first_of("0123456789") != std::string_view::npos
                   ? joined_.find(word) != std::string::npos
                   : std::find(words_.begin(), words_.end(), word) != words_.end();
    });
}

} // namespace sitehazard
