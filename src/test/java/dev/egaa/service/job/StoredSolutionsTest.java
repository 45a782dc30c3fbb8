package dev.egaa.service.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.service.job.solutions.Outline;
import dev.egaa.service.job.solutions.Part;
import dev.egaa.service.job.solutions.SolutionWriter;
import dev.egaa.solver.EvidenceKind;
import dev.egaa.solver.Optimality;
import dev.egaa.solver.Termination;
import dev.egaa.solver.targets.Answer;
import dev.egaa.support.ServiceTest;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import tools.jackson.databind.json.JsonMapper;

/** Solutions that earlier releases stored. */
class StoredSolutionsTest extends ServiceTest {
    @Test
    void aPartOfVersion1OpensWhole(@Autowired JsonMapper mapper) {
        byte[] endings = """
                [{"termination": "converged", "evidence": "duality-gap", "message": "", "warnings": ["w"], "hasEstimate": false},
                 {"termination": "infeasible", "message": "m", "warnings": [], "hasEstimate": true, "hasStandardErrors": true}]""".getBytes(StandardCharsets.UTF_8);
        ByteBuffer part = ByteBuffer.allocate(600).order(ByteOrder.LITTLE_ENDIAN);
        part.putInt(1).putInt(2).putInt(9).putInt(endings.length).put(endings);
        part.putInt(1).putInt(3).putInt(4).putInt(5).putDouble(6).putDouble(7).putDouble(8);
        part.putInt(0).put(new byte[36]);
        part.put((byte) 0x81)
                .put((byte) 1)
                .putDouble(1)
                .putDouble(2)
                .putDouble(3)
                .putDouble(0.25);
        double[] errors = {1, 2, 3, 4, 5, 6, 7, 8, 9};
        Arrays.stream(errors).forEach(part::putDouble);
        part.put((byte) 2).put((byte) 0).putDouble(-1);

        assertThat(Part.unpack(part.array(), true, mapper))
                .toIterable()
                .usingRecursiveFieldByFieldElementComparator()
                .containsExactly(
                        new Answer(
                                Termination.INFEASIBLE,
                                "m",
                                new double[] {1, 0, 0, 0, 0, 0, 0, 2, 3},
                                6,
                                7,
                                new Optimality(8, null),
                                3,
                                4,
                                5,
                                List.of(),
                                0.25,
                                errors,
                                null),
                        new Answer(
                                Termination.CONVERGED,
                                "",
                                new double[] {0, -1, 0, 0, 0, 0, 0, 0, 0},
                                0,
                                0,
                                new Optimality(0, EvidenceKind.DUALITY_GAP),
                                0,
                                0,
                                0,
                                List.of("w"),
                                null,
                                null,
                                null));
    }

    @Test
    void thresholdsOpenUnderTheirEarlierNames(@Autowired JsonMapper mapper) throws IOException {
        String sizes = "{\"count\": 1, \"variables\": 1, \"intercepts\": 0, ";
        byte[] endings =
                "[{\"termination\": \"converged\", \"message\": \"\", \"warnings\": [], \"hasThreshold\": true}]"
                        .getBytes(StandardCharsets.UTF_8);
        ByteBuffer part = ByteBuffer.allocate(200).order(ByteOrder.LITTLE_ENDIAN);
        part.putInt(1).putInt(1).putInt(1).putInt(endings.length).put(endings).put(new byte[40]);
        part.put((byte) 1).putDouble(3.5).putDouble(0.25);

        Outline targets = mapper.readValue(sizes + "\"ownThresholds\": true}", Outline.class);
        Outline path = mapper.readValue(sizes + "\"threshold\": 0.5, \"ownThresholds\": false}", Outline.class);
        Answer answer = Part.unpack(part.array(), true, mapper).next();

        StringWriter csv = new StringWriter();
        new SolutionWriter(targets, 1, List.of(answer), List.of(answer)).writeCsv(csv);
        assertThat(csv.toString()).contains("gap,threshold,", "0.25,3.5");
        assertThat(path.estimate()).isEqualTo(0.5);
    }
}
