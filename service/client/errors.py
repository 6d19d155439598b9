"""Why a client has no answer. A refusal by the service is a `ProblemError` instead."""


class ServiceError(Exception):
    """The service gave no usable answer. `job_id` names the job, if there is one."""

    def __init__(self, message: str, job_id: str | None = None) -> None:
        super().__init__(message)
        self.job_id = job_id


class OutageError(ServiceError):
    """The service cannot be reached, or stayed away for all the tries."""


class WaitTimeoutError(ServiceError, TimeoutError):
    """The job did not end in time. It goes on, and can be waited for again."""


class JobCancelledError(ServiceError):
    """The job was cancelled before it ended."""
