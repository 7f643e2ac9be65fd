function outcomeOf(work) {
  try {
    return work();
  } catch ({ code, message }) {
    return { code, message };
  }
}

// Listens from this module's start, so as to hear of what later imports do.
const violations = [];
document.addEventListener("securitypolicyviolation", ({ blockedURI, effectiveDirective }) => {
  if (effectiveDirective !== "media-src") violations.push(blockedURI);
});

/** Violations are reported later, and in order. So this causes one more, and waits for its report. */
function allReported() {
  const policy = { httpEquiv: "Content-Security-Policy", content: "media-src 'none'" };
  document.head.append(Object.assign(document.createElement("meta"), policy));
  return new Promise((resolve) => {
    document.addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
      if (effectiveDirective === "media-src") resolve();
    });
    document.body.append(new Audio("./forbidden.wav"));
  });
}

/** Puts what the work returns or throws into an `output` element, with the violations of the page's policy. */
export async function report(work) {
  const outcome = outcomeOf(work);
  await allReported();
  document.body.append(
    Object.assign(document.createElement("output"), { value: JSON.stringify({ outcome, violations }) }),
  );
}
