#include "report/style/cautions.hpp"

#include "base/table.hpp"
#include "hazards/catalogue.hpp"
#include "report/style/wording.hpp"

#include <map>

namespace sitehazard {
namespace {

const std::map<std::string, Caution, std::less<>>& worded_cautions() {
    static const auto cautions = [] {
        std::map<std::string, Caution, std::less<>> all;
        for (const TableRow& row : built_in_table("report/cautions.csv")) {
            all[row.text("code")] = {row.text("topic"), row.text("words"), row.text("leans"), row.number("weight")};
        }
        return all;
    }();
    return cautions;
}

} // namespace

std::string_view Caution::leaning() const {
    static const std::map<std::string_view, std::string_view> words_by_code{{"empty", "No result"},
                                                                            {"low", "May be too low"},
                                                                            {"either", "May be too high or too low"},
                                                                            {"safe", "Errs on the safe side"}};
    const auto found = words_by_code.find(leans);
    return found != words_by_code.end() ? found->second : "Note";
}

bool is_worded_caution(std::string_view code) {
    return worded_cautions().contains(code);
}

Caution caution_of(std::string_view code) {
    if (const auto found = worded_cautions().find(code); found != worded_cautions().end()) {
        return found->second;
    }
    constexpr double middling = 4;
    const Flag* flag = find_flag(code);
    return {heading_of(code), flag != nullptr ? std::string(flag->words) : heading_of(code) + ".", "", middling};
}

} // namespace sitehazard
