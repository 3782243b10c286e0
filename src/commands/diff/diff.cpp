#include "commands/diff/diff.hpp"

#include "base/number.hpp"
#include "base/system_memory.hpp"
#include "base/text.hpp"
#include "commands/diff/change_list.hpp"
#include "commands/diff/overrides.hpp"
#include "results/formats/text_writers.hpp"
#include "results/recorded_inputs.hpp"
#include "results/result_writer.hpp"

#include <tbb/parallel_invoke.h>

#include <algorithm>

namespace sitehazard {
namespace {

/// Reads two results at once, compares them, and hands the list to `write`.
template <typename ReadNew, typename Tolerate, typename Write>
ChangeSummary compare_stored(const std::string& old_path, ReadNew read_new, Tolerate tolerances_for, Write write,
                             const std::string& folder = {}) {
    ResultParts parts{.geometry = true, .without = {"message"}, .may_be_edited = true, .folder = folder};
    if (!may_have_overrides(record_of(old_path))) {
        parts.without.insert(parts.without.end(), provenance_columns.begin(), provenance_columns.end());
    }
    std::optional<StoredResult> before;
    std::optional<StoredResult> after;
    tbb::parallel_invoke([&] { before.emplace(old_path, parts); }, [&] { after.emplace(read_new(parts)); });
    Notices notices;
    const ChangeList list(before.value(), after.value(), tolerances_for(before.value()), notices);
    ChangeSummary summary = list.summary();
    summary.output = write(list, notices);
    summary.notices = notices.list();
    return summary;
}

} // namespace

Tolerances read_tolerances(const std::vector<std::string>& texts) {
    Tolerances tolerances;
    for (const std::string_view text : texts) {
        const std::size_t equals = text.find('=');
        const bool is_share = equals == std::string_view::npos && text.ends_with('%');
        try {
            if (is_share) {
                tolerances.share = read_number(text, {0, 100}, "%") / 100;
            } else if (equals == std::string_view::npos) {
                tolerances.speed = read_number(text, {0, 1000}, "m/s");
            } else {
                tolerances.by_column[std::string(trim(text.substr(0, equals)))] =
                    read_number(text.substr(equals + 1), {0, 1e12});
            }
        } catch (const ValueError& error) {
            throw JobError("--tolerance: {} Write a speed (0.5), a share (2%) or COLUMN=VALUE (c_design=0.01).",
                           error.what());
        }
    }
    return tolerances;
}

void check_tolerances(const Tolerances& tolerances, const std::vector<Field>& fields) {
    std::vector<std::string> names;
    for (const Field& field : fields) {
        if (is_comparable(field.name)) {
            names.push_back(field.name);
        }
    }
    for (const auto& [name, tolerance] : tolerances.by_column) {
        if (std::find(names.begin(), names.end(), name) == names.end()) {
            throw JobError("--tolerance: the result has no column {} to compare. {}", quote(name),
                           suggest(name, names));
        }
    }
}

ChangeSummary diff_results(const std::string& old_path, const std::string& new_path, const Tolerances& tolerances,
                           const std::string& output_path, bool overwrite) {
    std::optional<Output> output;
    if (!output_path.empty()) {
        output.emplace(output_path, overwrite, with_recorded_inputs({old_path, new_path}));
    }
    const auto read_new = [&](const ResultParts& parts) { return StoredResult(new_path, parts); };
    const auto as_given = [&tolerances](const StoredResult& /*before*/) { return tolerances; };
    return compare_stored(old_path, read_new, as_given, [&](const ChangeList& list, Notices& notices) {
        if (!output) {
            return std::string();
        }
        write_table(*output, list.table(), notices);
        output->publish({});
        return output->path();
    });
}

ChangeSummary stage_changes(const Output& output, std::string_view new_record, const Tolerances& tolerances) {
    return_free_memory(); // that of the screening, which lies in the heaps of other threads
    const auto read_new = [&](const ResultParts& parts) {
        return StoredResult(output.staged(), parts, std::string(new_record));
    };
    const auto shared = [&tolerances](const StoredResult& before) {
        Tolerances own = tolerances;
        std::erase_if(own.by_column, [&before](const auto& entry) { return !before.find(entry.first); });
        return own;
    };
    ChangeSummary summary = compare_stored(
        output.address(), read_new, shared,
        [&](const ChangeList& list, Notices& /*notices*/) {
            write_csv(output.companion(changes_suffix), output.stem() + changes_suffix, list.table());
            return std::string(); // nothing is published yet
        },
        output.working_folder());
    summary.new_name = output.path();
    return summary;
}

} // namespace sitehazard
