package example;

import egaa.client.ApiClient;
import egaa.client.ApiException;
import egaa.client.api.AcceleratorsApi;
import egaa.client.api.DataSetsApi;
import egaa.client.api.JobsApi;
import egaa.client.api.StudiesApi;
import egaa.client.model.AcceleratorRequest;
import egaa.client.model.ApiError;
import egaa.client.model.DatasetReference;
import egaa.client.model.Job;
import egaa.client.model.JobRequest;
import egaa.client.model.JobResult;
import egaa.client.model.Matrix;
import egaa.client.model.Method;
import egaa.client.model.MethodSweep;
import egaa.client.model.MethodSweepName;
import egaa.client.model.NewRows;
import egaa.client.model.PredictionRequest;
import egaa.client.model.Problem;
import egaa.client.model.Step;
import egaa.client.model.StepAnswer;
import egaa.client.model.StepRequest;
import egaa.client.model.StudyRequest;
import egaa.client.model.StudyRun;
import egaa.client.model.Target;
import egaa.client.model.Vector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Uses the client that is generated from the OpenAPI file. */
public final class Example {
    private static final double WAIT_SECONDS = 60;

    private Example() {}

    public static void main(String[] args) throws ApiException, IOException {
        var client = new ApiClient();
        client.updateBaseUri(System.getenv().getOrDefault("EGAA_URL", "http://127.0.0.1:8080"));
        String key = System.getenv("EGAA_KEY");
        if (key != null) {
            client.setRequestInterceptor(request -> request.header("Authorization", "Bearer " + key));
        }
        solve(new JobsApi(client));
        classify(new DataSetsApi(client), new JobsApi(client));
        compare(new StudiesApi(client));
        accelerate(new AcceleratorsApi(client));
        readRefusal(client);
    }

    private static Problem nnls() {
        return new Problem()
                .type(Problem.TypeEnum.NNLS)
                .matrix(new Matrix(List.of(List.of(2.0, 1.0), List.of(1.0, 1.0))))
                .target(new Target(List.of(1.0, 2.0)));
    }

    private static void solve(JobsApi jobs) throws ApiException {
        Method method = new Method().name(Method.NameEnum.AA).step(new Step(0.25));
        Job job = jobs.createJob(new JobRequest().problem(nnls()).method(method), null, WAIT_SECONDS);
        require(job.getResult().getTermination() == JobResult.TerminationEnum.CONVERGED, job);
        System.out.println("NNLS: x = " + job.getResult().getX());
        System.out.println(
                "  gains: " + jobs.getJobTrace(job.getId(), 3, "gain").getGain());
    }

    private static void classify(DataSetsApi datasets, JobsApi jobs) throws ApiException, IOException {
        Path file = Files.writeString(Files.createTempFile("exam", ".csv"), "hours,passed\n1,0\n2,1\n3,0\n4,1\n5,1\n");
        var upload = DataSetsApi.APIUploadDatasetRequest.newBuilder()
                ._file(file.toFile())
                .build();
        String dataset = datasets.uploadDataset(upload).getId();
        Files.delete(file);
        Problem problem = new Problem()
                .type(Problem.TypeEnum.LOGISTIC)
                .matrix(new Matrix(new DatasetReference().dataset(dataset)))
                .target(new Target("passed"))
                .intercept(true);
        Job job = jobs.createJob(new JobRequest().problem(problem), null, WAIT_SECONDS);
        var rows = new PredictionRequest().matrix(new NewRows(List.of(List.of(0.5), List.of(6.0))));
        List<Double> probabilities = jobs.predict(job.getId(), rows).getProbabilities();
        require(probabilities.get(0) < 0.5 && probabilities.get(1) > 0.5, probabilities);
        System.out.println("The chances of passing after 0.5 and 6 hours: " + probabilities);
    }

    private static void compare(StudiesApi studies) throws ApiException {
        var methods = new MethodSweep().name(new MethodSweepName(List.of("eg-aa", "nag", "gd")));
        var request = new StudyRequest().problem(nnls()).addMethodsItem(methods);
        for (StudyRun run : studies.createStudy(request, null, WAIT_SECONDS).getRuns()) {
            System.out.println(run.getLabel() + ": " + run.getResult().getIterations() + " iterations");
        }
    }

    private static void accelerate(AcceleratorsApi accelerators) throws ApiException {
        String id = accelerators
                .createAccelerator(new AcceleratorRequest().lower(new Vector(0.0)), null)
                .getId();
        double x = 1;
        for (int step = 0; step < 20 && Math.abs(Math.cos(x) - x) > 1e-12; step++) {
            StepAnswer answer = accelerators.takeStep(
                    id, new StepRequest().step(step).x(List.of(x)).mapped(List.of(Math.cos(x))));
            x = answer.getNext().get(0);
        }
        require(Math.abs(Math.cos(x) - x) <= 1e-12, x);
        System.out.println("cos x = x at " + x + ", after "
                + accelerators.getAccelerator(id).getSteps() + " steps");
        accelerators.deleteAccelerator(id);
    }

    private static void readRefusal(ApiClient client) throws IOException {
        try {
            require(false, new JobsApi(client).createJob(new JobRequest().problem(nnls().l2(-1.0)), null, null));
        } catch (ApiException refusal) {
            ApiError error = client.getObjectMapper().readValue(refusal.getResponseBody(), ApiError.class);
            require("problem.l2".equals(error.getField()), error);
            System.out.println("Refused: " + error.getDetail());
        }
    }

    private static void require(boolean expected, Object answer) {
        if (!expected) {
            throw new IllegalStateException("Unexpected: " + answer);
        }
    }
}
