package dev.egaa.service.job;

import dev.egaa.service.job.Documents.Name;
import dev.egaa.service.spec.Instance;
import dev.egaa.service.web.BodyMeter;
import dev.egaa.service.web.Caller;
import dev.egaa.service.web.Quotas;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Gives back the request that made a job. Its problem and start are in the job's {@link Instance} already, so only the
 * other fields are stored here. Where a job has none stored, its kind works them out from its settings.
 */
@Component
final class StoredRequests {
    private static final String WARM_START = "warmStart";

    /** An instance is in memory twice while it is sent: as its bytes, and parsed. */
    private static final int COPIES = 2;

    private final Jobs jobs;
    private final JobKinds kinds;
    private final Documents documents;
    private final Quotas quotas;
    private final BodyMeter meter;
    private final JsonMapper json;

    StoredRequests(Jobs jobs, JobKinds kinds, Documents documents, Quotas quotas, BodyMeter meter, JsonMapper json) {
        this.jobs = jobs;
        this.kinds = kinds;
        this.documents = documents;
        this.quotas = quotas;
        this.meter = meter;
        this.json = json;
    }

    /** Call this in the transaction that stores the job. */
    void keep(Caller caller, String id, JobRequest request) {
        quotas.charge(caller, documents.put(id, Name.REQUEST, json.writeValueAsBytes(request.withoutInstance())));
    }

    /** Returns the request's fields by name. Call it on the request's thread. */
    Map<String, Object> get(Caller caller, String id) {
        JobRow row = jobs.require(caller, id);
        meter.hold(COPIES * documents.size(row.instanceId(), Name.INSTANCE));
        Instance instance = jobs.instance(caller, id);
        Map<String, Object> request = new LinkedHashMap<>();
        request.put("problem", instance.problem());
        if (instance.path() != null) {
            request.put("path", instance.path());
        }
        if (instance.scenarios() != null) {
            request.put("scenarios", instance.scenarios());
        }
        if (instance.inference() != null) {
            request.put("inference", instance.inference());
        }
        JsonNode rest = documents.get(id, Name.REQUEST).map(json::readTree).orElseGet(() -> fromSettings(row));
        rest.forEachEntry(request::put);
        // A start that came from a job which has since gone is written out, so that the request can still be posted.
        if (!rest.has(WARM_START) || !jobs.exists(caller, rest.get(WARM_START).asString())) {
            request.remove(WARM_START);
            if (instance.x0() != null) {
                request.put("x0", instance.x0());
            }
            if (instance.y0() != null) {
                request.put("y0", instance.y0());
            }
        }
        return request;
    }

    private JsonNode fromSettings(JobRow row) {
        return json.<ObjectNode>valueToTree(kinds.get(row.kind()).requestFields(row.settings(), json))
                .put("priority", row.priority());
    }
}
