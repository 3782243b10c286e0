#include "model/csv.hpp"
#include "model/number.hpp"
#include "model/text.hpp"
#include "support/workspace.hpp"

namespace sitehazard::testing {
namespace {

using ::testing::ThrowsMessage;

TEST(Numbers, AreReadAsPeopleTypeThem) {
    for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{{" 8.5 ", 8.5},
                                                                                 {"+8", 8},
                                                                                 {"8,5", 8.5},
                                                                                 {"8 m", 8},
                                                                                 {"8.5M", 8.5},
                                                                                 {"\u221241.25", -41.25},
                                                                                 {"0,125", 0.125},
                                                                                 {"1,748,000.5", 1748000.5},
                                                                                 {"1.748.000,5", 1748000.5},
                                                                                 {"1 748 000", 1748000},
                                                                                 {"1\u00a0748,5", 1748.5},
                                                                                 {"1.7e6", 1.7e6}}) {
        EXPECT_EQ(read_number(text, {}, "m"), value) << text;
    }
}

TEST(Numbers, ACommaThatCouldBeEitherIsSettledByTheRangeOrRefused) {
    EXPECT_EQ(read_number("-41,241", {-90, 90}), -41.241);
    EXPECT_THAT([] { read_number("1,250", {0, 9000}); }, ThrowsMessage<ValueError>(HasSubstr("could be 1.25 or 1250")));
}

TEST(Numbers, NonsenseIsRefusedWithTheRange) {
    for (const std::string text : {"tall", "nan", "inf", "1e999", "8 ft", "1,2,3", "5 6", "+-3", "-", "0x10", "300"}) {
        EXPECT_THAT(
            [&] {
                read_number(text, {0, 200}, "m");
            },
            ThrowsMessage<ValueError>(HasSubstr("from 0 to 200 m")))
            << text;
    }
}

TEST(Csv, KeepsQuotedSeparatorsAndCountsLines) {
    CsvReader reader("a, \"b,\"\"c\"\"\" ,\r\n\"two\nlines\",e\rf", ',');
    std::vector<std::string> row;
    ASSERT_TRUE(reader.next(row));
    EXPECT_THAT(row, ElementsAre("a", "b,\"c\"", ""));
    ASSERT_TRUE(reader.next(row));
    EXPECT_THAT(row, ElementsAre("two\nlines", "e"));
    ASSERT_TRUE(reader.next(row));
    EXPECT_EQ(reader.line(), 4U);
    EXPECT_FALSE(reader.next(row));
}

TEST(Csv, QuotesOnlyWhatNeedsIt) {
    std::string line;
    append_csv_cell(line, "plain");
    append_csv_cell(line, "6\" pipe, bent");
    EXPECT_EQ(line, "plain\"6\"\" pipe, bent\"");
}

TEST(Text, SuggestsOnlyNamesThatAreClose) {
    const std::vector<std::string> names{"height", "period", "design_life"};
    EXPECT_THAT(suggest("hieght", names), HasSubstr("Did you mean 'height'?"));
    EXPECT_THAT(suggest("Design Life", names), HasSubstr("Did you mean 'design_life'?"));
    EXPECT_EQ(suggest("colour", names), "Choose from: height, period, design_life.");
}

TEST(Text, HidesPasswordsAndKeys) {
    EXPECT_EQ(without_secrets("PG:dbname=gis password=s3/cret user=me"), "PG:dbname=gis password=*** user=me");
    EXPECT_EQ(without_secrets("PG:PASSWORD='two words' user=me"), "PG:PASSWORD=*** user=me");
    EXPECT_EQ(without_secrets("services;key=abc123/wfs?token=xyz&a=1"), "services;key=***/wfs?token=***&a=1");
}

} // namespace
} // namespace sitehazard::testing
