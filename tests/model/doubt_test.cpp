#include "model/site/flags.hpp"

#include <gmock/gmock.h>

namespace sitehazard {
namespace {

constexpr Doubted some_speed{"vsit_max", "speed", "m/s"};
constexpr Doubted some_coefficient{"c_design", "coefficient"};
constexpr Doubted some_zone{"wind_zone", "zone"};

TEST(Doubt, MattersFromAZoneAMetreASecondOrFivePerCent) {
    EXPECT_FALSE(Doubt().speed(some_speed, 40.1, 41.09).matters());
    EXPECT_TRUE(Doubt().speed(some_speed, 40.1, 41.1).matters());
    EXPECT_TRUE(Doubt().speed(some_speed, 41.1, 40.1).matters());
    EXPECT_FALSE(Doubt().coefficient(some_coefficient, 0.4, 0.419).matters());
    EXPECT_TRUE(Doubt().coefficient(some_coefficient, 0.4, 0.42).matters());
    EXPECT_TRUE(Doubt().coefficient(some_coefficient, 0.42, 0.4).matters());
    EXPECT_TRUE(Doubt().coefficient(some_coefficient, 0, 0.1).matters());
    EXPECT_FALSE(Doubt().coefficient(some_coefficient, 0, 0).matters());
    EXPECT_FALSE(Doubt().band(some_zone, "High", "High").matters());
    EXPECT_TRUE(Doubt().band(some_zone, "High", "Low").matters());
}

TEST(Doubt, PassesOverAResultThatThereIsNot) {
    EXPECT_FALSE(Doubt()
                     .speed(some_speed, no_value, 40)
                     .coefficient(some_coefficient, 0.4, no_value)
                     .band(some_zone, "", "High")
                     .matters());
}

TEST(Doubt, IsWaivedUntilItMattersAndThenSaysByHowMuch) {
    const Flag gap{.code = "gap", .effect = Effect::wind, .words = "There is a gap."};
    Flags flags;
    flags.weigh(gap, Doubt().speed(some_speed, 38.24, 38));
    EXPECT_THAT(flags.waived(), ::testing::ElementsAre(&gap));
    EXPECT_EQ(flags.status(), Status::ok);

    flags.weigh(gap, Doubt().band(some_zone, "High", "Medium"));
    flags.weigh(gap, Doubt().band(some_zone, "High", "Low").speed(some_speed, 38.24, 36.06));
    flags.weigh(gap, Doubt());
    EXPECT_TRUE(flags.waived().empty());
    EXPECT_EQ(flags.status(), Status::partial);
    EXPECT_EQ(flags.doubts(), "gap: wind_zone=High (or Medium), vsit_max=38.2 (or 36.1)");
    EXPECT_EQ(flags.words_of(gap),
              "There is a gap. The zone could be Medium, not High; the speed could be 36.1 m/s, not 38.2.");

    flags.withdraw(gap);
    EXPECT_EQ(flags.doubts(), "");
    EXPECT_EQ(flags.status(), Status::ok);
}

} // namespace
} // namespace sitehazard
