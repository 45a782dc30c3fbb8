package dev.egaa.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimitsTest {
    private static final Limits SMALL = new Limits(5000, 250, 100, 50, 20, 400, 30, 200, 5);

    private static void assertTooLarge(byte[] file, Limits limits, String setting) {
        FormatException refusal = Read.refusal(() -> Read.of(file, limits), "egaa.datasets." + setting);
        assertThat(refusal.reason()).isEqualTo(FormatException.Reason.TOO_LARGE);
    }

    private static byte[] table(int rows, int columns) {
        return Samples.text(("1" + ",2".repeat(columns - 1) + "\n").repeat(rows));
    }

    @Test
    void aFileAtEachLimitIsReadAndOnePastItIsNot() {
        assertThat(Read.of(table(100, 4), SMALL).contents().rows()).isEqualTo(100);
        assertThat(Read.of(table(2, 20), SMALL).contents().columns()).isEqualTo(20);
        assertThat(Read.of(Samples.text("1" + " ".repeat(199)), SMALL).text()).isEqualTo("1");
        assertTooLarge(table(101, 2), SMALL, "max-rows");
        assertTooLarge(table(2, 21), SMALL, "max-table-columns");
        assertTooLarge(table(81, 5), SMALL, "max-entries");
        assertTooLarge(Samples.text("1" + " ".repeat(200)), SMALL, "max-line-size");
        assertTooLarge(Samples.text("1 51:1"), SMALL, "max-columns");
        assertTooLarge(Samples.text("1 40:1"), SMALL, "max-unfilled");
        assertTooLarge(Samples.pack("gzip", Samples.text("1" + "\n".repeat(5000))), SMALL, "max-unpacked-size");
        assertTooLarge(Samples.pack("zip", Samples.text("1" + "\n".repeat(5000))), SMALL, "max-unpacked-size");
    }

    @Test
    void aColumnWithTooManyCategoriesCanOnlyBeIgnored() {
        String file = IntStream.range(0, 60).mapToObj(i -> "c" + i % 6 + ",1").collect(Collectors.joining("\n"));

        assertThat(Read.of(Samples.text(file), SMALL).contents().table().get(0).note())
                .contains("max-categories");
    }

    @ParameterizedTest
    @CsvSource({
        "1 2000000000:1, max-columns",
        "1 15000000:1, max-unfilled",
        "%%MatrixMarket matrix coordinate real general / 10000000 10000000 1 / 1 1 1, max-unfilled",
        "%%MatrixMarket matrix coordinate real general / 5 5 99999999999 / 1 1 1, max-entries",
        "%%MatrixMarket matrix array real general / 100000 100000 / 1, max-entries"
    })
    void aSmallTextFileCannotDeclareAHugeShape(String file, String setting) {
        assertTooLarge(Samples.text(file), Read.LIMITS, setting);
    }

    @Test
    void aSmallArrayCannotDeclareAHugeShape() {
        String file = new String(Samples.fixture("little-f8.npy"), ISO_8859_1);

        assertTooLarge(
                file.replace("(2, 4), }          ", "(200000, 400000), }").getBytes(ISO_8859_1),
                Read.LIMITS,
                "max-entries");
    }

    @Test
    void aFileThatUnpacksOutOfAllProportionIsStoppedEarly() {
        byte[] megabyte = Samples.pack("gzip", Samples.text(" ".repeat(1 << 20) + "\n"));
        var file = new ByteArrayOutputStream();
        file.writeBytes(Samples.pack("gzip", Samples.text("1 1:1 / ")));
        IntStream.range(0, 4000).forEach(i -> file.writeBytes(megabyte));

        assertTooLarge(file.toByteArray(), Read.LIMITS, "max-compression-ratio");
    }
}
