"""The copy of a report that is fit to publish: it is made from a model with no confidential customer in it."""

from pricing_lib.report.public.redaction import NotFitToPublishError, Public, check_public, public_model

__all__ = ["NotFitToPublishError", "Public", "check_public", "public_model"]
