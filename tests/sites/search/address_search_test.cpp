#include "sites/search/address_index.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "report/browser.hpp"
#include "sites/search/address_words.hpp"
#include "support/workspace.hpp"

#include <random>
#include <set>

namespace sitehazard::testing {
namespace {

const std::vector<std::string> street_labels{"139 St Gerard's Way",
                                             "9 St Gerard's Way",
                                             "19 St Gerard's Way",
                                             "9A St Gerard's Way",
                                             "2/14 Māhoe Street, Tawa",
                                             "1/14 Māhoe Street, Tawa",
                                             "12 Main Road, Tawa",
                                             "12 Main Road, Karori",
                                             "252-254 Balmoral Road",
                                             "Unit 2, 10 Central Road",
                                             "5 Mount Eden Road",
                                             "7 Green Lane West",
                                             "3 Second Avenue",
                                             "450 State Highway 1",
                                             "Lot 1 DP 12345",
                                             "8 Twin Street",
                                             "8 Twin Street",
                                             "6 Saint Vincent Avenue",
                                             "6 St Vincent Avenue",
                                             "4 Park Road",
                                             "4 Mark Road"};

std::vector<std::string> street_ids() {
    std::vector<std::string> ids;
    for (std::size_t i = 0; i < street_labels.size(); ++i) {
        ids.push_back(fmt::format("P{}", 100 + i));
    }
    ids.back() = "12";
    return ids;
}

/// What is typed, and the answer: "!" if the first may be taken unasked, and then each match with its fit.
const std::vector<std::pair<std::string, std::string>> search_cases{
    {"9 St Gerard's Way", "! 9 St Gerard's Way exact; 9A St Gerard's Way other_unit"},
    {" 9 ST GERARD'S WAY ", "! 9 St Gerard's Way exact; 9A St Gerard's Way other_unit"},
    {"9 saint gerards wy", "! 9 St Gerard's Way same; 9A St Gerard's Way other_unit"},
    {"9\u00a0St. Gerard’s Way,", "! 9 St Gerard's Way same; 9A St Gerard's Way other_unit"},
    {"9 a St Gerards Way", "! 9A St Gerard's Way same; 9 St Gerard's Way other_unit"},
    {"St Gerards Way 19", "! 19 St Gerard's Way same"},
    {"St Gerard's Way",
     "9 St Gerard's Way part; 9A St Gerard's Way part; 19 St Gerard's Way part; 139 St Gerard's Way part"},
    // Another number is another property.
    {"39 St Gerard's Way", ""},
    {"13 St Gerard's Way", ""},
    {"91 St Gerard's Way", ""},
    {"St Gerard's Way 91", ""},
    {"253 Balmoral Road", ""},
    {"Lot 1 DP 12346", ""},
    {"450 State Highway 2", ""},
    {"8 St Gerard's Way", ""}, // and not 8 Twin Street, in a town called Gerard's Way
    // Macrons, units and ranges
    {"2/14 mahoe st tawa", "! 2/14 Māhoe Street, Tawa same; 1/14 Māhoe Street, Tawa other_unit"},
    {"Flat 1, 14 Ma\u0304hoe St", "! 1/14 Māhoe Street, Tawa part; 2/14 Māhoe Street, Tawa other_unit"},
    {"U2 14 MĀHOE STREET", "! 2/14 Māhoe Street, Tawa part; 1/14 Māhoe Street, Tawa other_unit"},
    {"14 Mahoe Street unit 2", "! 2/14 Māhoe Street, Tawa part; 1/14 Māhoe Street, Tawa other_unit"},
    {"14 Mahoe Street", "1/14 Māhoe Street, Tawa other_unit; 2/14 Māhoe Street, Tawa other_unit"},
    {"2/10 Central Rd", "! Unit 2, 10 Central Road same"},
    {"3/10 Central Rd", "Unit 2, 10 Central Road other_unit"},
    {"252 – 254 Balmoral Rd", "! 252-254 Balmoral Road same"},
    {"254 Balmoral Rd", "252-254 Balmoral Road other_unit"},
    // Several are never chosen among.
    {"12 Main Rd", "12 Main Road, Tawa part; 12 Main Road, Karori part"},
    {"12Main Rd Karori", "! 12 Main Road, Karori same"},
    {"8 Twin Street", "8 Twin Street exact; 8 Twin Street exact"},
    {"6 St Vincent Avenue", "! 6 St Vincent Avenue exact; 6 Saint Vincent Avenue same"},
    {"6 St Vincent Ave", "6 Saint Vincent Avenue same; 6 St Vincent Avenue same"},
    // What might be another street is only offered.
    {"5 Mt Eden Rd", "! 5 Mount Eden Road same"},
    {"5 Eden Road", "5 Mount Eden Road part"},
    {"5 Mount Ed", "5 Mount Eden Road part"},
    {"7 Green Lane", "7 Green Lane West part"},
    {"7 Greenlane West", "7 Green Lane West slip"},
    {"252-254 Bal moral Road", "252-254 Balmoral Road slip"},
    {"5 Mount Edne Raod", "5 Mount Eden Road slip"},
    {"5 Mount Eden Street", "5 Mount Eden Road slip"},
    {"5 Mount Eden Road, Auckland 1024", "5 Mount Eden Road slip"},
    {"4 Park Road", "! 4 Park Road exact"},
    {"4 Bark Road", "4 Park Road slip; 4 Mark Road slip"},
    // Numbers that are not the house's
    {"3 2nd Ave", "! 3 Second Avenue same"},
    {"State Hwy 1", "450 State Highway 1 part"},
    {"dp 12345", "Lot 1 DP 12345 part"},
    {"P104", "! 2/14 Māhoe Street, Tawa id"},
    {"12", "4 Mark Road id; 12 Main Road, Tawa part; 12 Main Road, Karori part"},
    {"", ""},
    {" ,/- ", ""},
    {"constructor", ""},
    {"99999999999999999999 Main Road", ""}};

std::string answer_of(const AddressIndex& index, const std::string& typed, std::size_t most) {
    const AddressMatches found = index.find(typed, most);
    std::string list;
    for (const AddressMatch& match : found.best) {
        append_item(list, fmt::format("{} {}", index.label(match.index), fit_name(match.fit)), "; ");
    }
    return (found.certain ? "! " : "") + list;
}

std::vector<std::string> answers_in_browser(const std::vector<std::string>& labels, const std::vector<std::string>& ids,
                                            const std::vector<std::string>& typed, std::size_t most) {
    const nlohmann::json given{labels, ids, typed, most};
    return Browser().evaluate("(() => {" + address_search_script() +
                              "const [labels, ids, typed, most] = " + given.dump() + R"(;
        const index = new AddressIndex(labels, ids);
        return typed.map((text) => index.find(text, most)).map(({ certain, matches }) =>
            (certain ? "! " : "") + matches.map((one) => labels[one.index] + " " + one.fit).join("; "));
    })())");
}

TEST(AddressSearch, RanksAsAnOfficerWould) {
    const AddressIndex index(street_labels, street_ids());
    for (const auto& [typed, answer] : search_cases) {
        EXPECT_EQ(answer_of(index, typed, 10), answer) << typed;
    }
}

TEST(AddressSearchInBrowser, RanksAlike) {
    std::vector<std::string> typed;
    std::transform(search_cases.begin(), search_cases.end(), std::back_inserter(typed),
                   [](const auto& one) { return one.first; });
    const std::vector<std::string> answers = answers_in_browser(street_labels, street_ids(), typed, 10);
    ASSERT_EQ(answers.size(), typed.size());
    for (std::size_t i = 0; i < typed.size(); ++i) {
        EXPECT_EQ(answers[i], search_cases[i].second) << typed[i];
    }
}

TEST(AddressSearch, CountsWhatItDoesNotListAndRefusesLongText) {
    const AddressIndex index(street_labels);
    const AddressMatches found = index.find("8 Twin Street", 1);
    EXPECT_EQ(found.best.size(), 1);
    EXPECT_EQ(found.total, 2);
    EXPECT_FALSE(found.certain);
    EXPECT_EQ(index.find("\xff\x80 9", 5).total, 0);
    EXPECT_THROW((void)index.find(std::string(longest_address_query + 1, 'a'), 1), ValueError);
}

TEST(AddressSearchInBrowser, EveryAucklandAddressFindsItselfFirstAndBothAgreeOnSlips) {
    SKIP_WITHOUT_REAL_DATA();
    std::vector<std::string> labels;
    for (const TableRow& row : parse_table(read_file(real_data("districts/auckland/addresses.csv")))) {
        labels.push_back(row.text("address"));
    }
    const std::set<std::string> distinct(labels.begin(), labels.end());
    ASSERT_GT(distinct.size(), 33'000);
    std::vector<std::string> typed(distinct.begin(), distinct.end());
    std::mt19937 random(16);
    for (int i = 0; i < 500; ++i) {
        std::string slipped = labels[random() % labels.size()];
        std::erase_if(slipped, [&random](unsigned char c) { return c >= 0x80 || random() % 12 == 0; });
        typed.push_back(slipped);
    }
    const AddressIndex index(labels);
    const std::vector<std::string> in_browser = answers_in_browser(labels, {}, typed, 3);
    ASSERT_EQ(in_browser.size(), typed.size());
    for (std::size_t i = 0; i < typed.size(); ++i) {
        const std::string answer = answer_of(index, typed[i], 3);
        ASSERT_EQ(in_browser[i], answer) << typed[i];
        if (i < distinct.size()) {
            ASSERT_TRUE(answer.starts_with(typed[i] + " exact") || answer.starts_with("! " + typed[i] + " exact"))
                << typed[i] << " found " << answer;
        }
    }
}

} // namespace
} // namespace sitehazard::testing
