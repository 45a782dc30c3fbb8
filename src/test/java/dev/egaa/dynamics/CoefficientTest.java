package dev.egaa.dynamics;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CoefficientTest {
    private final Coefficient table = new Coefficient.Table(new double[] {1, 2, 4, 5}, new double[] {1, 3, -1, 2});

    @Test
    void aTableIsStraightBetweenItsPointsAndLevelBeyondThem() {
        assertThat(new double[] {table.at(0), table.at(1.5), table.at(2), table.at(3), table.at(9)})
                .containsExactly(1, 2, 3, 1, 2);
        assertThat(new double[] {table.slope(0), table.slope(1), table.slope(2), table.slope(5)})
                .containsExactly(0, 2, -2, 0);
    }

    @Test
    void aTableTellsWhereItFirstReachesZero() {
        assertThat(table.firstNotPositive(0, 9)).hasValue(3.5);
        assertThat(table.firstNotPositive(3.25, 3.5)).hasValue(3.5);
        assertThat(table.firstNotPositive(4, 9)).hasValue(4);
        assertThat(table.firstNotPositive(0, 3.4)).isEmpty();
        assertThat(table.firstNotPositive(4.5, 9)).isEmpty();
    }

    @Test
    void aFormulaTellsWhereItFirstReachesZero() {
        assertThat(new Coefficient.Formula(-1, 4).firstNotPositive(1, 9)).hasValue(4);
        assertThat(new Coefficient.Formula(-1, 4).firstNotPositive(1, 3)).isEmpty();
        assertThat(new Coefficient.Formula(1, -4).firstNotPositive(1, 9)).hasValue(1);
        assertThat(Coefficient.constant(0).firstNotPositive(0, 1)).hasValue(0);
    }
}
