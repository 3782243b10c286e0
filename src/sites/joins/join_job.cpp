#include "sites/joins/join_job.hpp"

#include "base/text.hpp"
#include "gis/source_keys.hpp"

#include <algorithm>
#include <filesystem>

namespace sitehazard {
namespace {

constexpr std::size_t longest_prefix = 30;

bool is_prefix_letter(char c) {
    return c >= 'a' && c <= 'z';
}

bool suits_a_prefix(char c) {
    return is_prefix_letter(c) || (c >= '0' && c <= '9') || c == '_';
}

/// From the name of its layer or file. That of a pattern, or of a connection that may hold a password, is not used.
std::string default_join_name(const Section& section, const LayerSource& source) {
    const std::string path = section.texts("path").front();
    const bool is_plain = path.find_first_of("*?=@") == std::string::npos;
    std::string name = lower(!source.layer.empty() ? source.layer
                             : is_plain            ? std::filesystem::path(source.files[0][0]).stem().string()
                                                   : "join");
    std::replace_if(name.begin(), name.end(), std::not_fn(suits_a_prefix), '_');
    return (!name.empty() && is_prefix_letter(name.front()) ? name : "join_" + name).substr(0, longest_prefix);
}

void read_hazard_map(const Section& section, JoinJob& join) {
    constexpr std::size_t longest_title = 100;
    join.title = trim(section.text("title"));
    join.field = section.text("field");
    join.share = section.boolean("share", false);
    if (section.has("liquefaction")) {
        join.is_liquefaction = section.boolean("liquefaction", false);
    }
    if (section.has("title") && (join.title.empty() || join.title.size() > longest_title)) {
        section.fail("title", fmt::format("must have from 1 to {} characters, as in \"1 % flood\".", longest_title));
    }
    for (const char* key : {"field", "liquefaction"}) {
        if (section.has(key) && join.title.empty()) {
            section.fail(key, "belongs to a hazard map. Add title = \"...\", the name under which it is printed.");
        }
    }
    if (join.share && !join.key.empty()) {
        section.fail("share", "is the part of a parcel that polygons cover, and a join by key has none. Remove share, "
                              "or remove key to join by position.");
    }
}

JoinJob read_join(const Section& section, const std::string& folder) {
    JoinJob join{read_source(section, folder,
                             {"name", "key", "on", "loose", "keep", "highest", "lowest", "order", "title", "field",
                              "liquefaction", "share"})};
    join.name = read_column_prefix(section, default_join_name(section, join.source));
    join.key = section.text("key");
    join.on = section.text("on");
    join.loose = section.boolean("loose", false);
    join.keep = section.texts("keep");
    join.lowest = section.has("lowest");
    join.rank = section.text(join.rank_key());
    join.order = section.texts("order");
    for (const char* key : {"on", "loose"}) {
        if (section.has(key) && join.key.empty()) {
            section.fail(key, "belongs to a join by key. Add key = \"...\", the column to match in the joined table.");
        }
    }
    if (join.lowest && section.has("highest")) {
        section.fail("lowest", "cannot stand beside highest. Choose rows by one of them.");
    }
    if (!join.order.empty() && join.rank.empty()) {
        section.fail("order", "ranks the words of one column. Name that column, as highest = \"...\".");
    }
    read_hazard_map(section, join);
    return join;
}

} // namespace

std::string read_column_prefix(const Section& section, const std::string& otherwise) {
    std::string name = section.has("name") ? section.text("name") : otherwise;
    if (name.empty() || name.size() > longest_prefix || !is_prefix_letter(name.front()) ||
        !std::all_of(name.begin(), name.end(), suits_a_prefix)) {
        section.fail("name", fmt::format("{} cannot start a column's name. Use up to {} lower-case letters, digits and "
                                         "underscores, with a letter first.",
                                         quote(name), longest_prefix));
    }
    return name;
}

std::vector<JoinJob> read_joins(const Section& root, const std::string& folder) {
    std::vector<JoinJob> joins;
    for (const Section& section : root.tables("joins")) {
        JoinJob join = read_join(section, folder);
        if (join.name == "sites" ||
            std::any_of(joins.begin(), joins.end(), [&](const JoinJob& other) { return other.name == join.name; })) {
            section.fail("name", fmt::format("{} is taken. Give this join a name of its own.", quote(join.name)));
        }
        join.source.key = "joins." + join.name;
        joins.push_back(std::move(join));
    }
    return joins;
}

std::vector<HazardMap> hazard_maps_of(const std::vector<JoinJob>& joins) {
    std::vector<HazardMap> maps;
    for (const JoinJob& join : joins) {
        if (!join.title.empty()) {
            maps.push_back({join.name, join.title});
        }
    }
    return maps;
}

} // namespace sitehazard
