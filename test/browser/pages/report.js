function outcomeOf(work) {
  try {
    return work();
  } catch ({ code, message }) {
    return { code, message };
  }
}

// Listens from this module's start, so as to hear of what later imports do.
const violations = [];
document.addEventListener("securitypolicyviolation", ({ blockedURI }) => violations.push(blockedURI));

/** Puts what the work returns or throws into an `output` element, with the violations of the page's policy. */
export function report(work) {
  const outcome = outcomeOf(work);
  // Violations are reported in a later task.
  setTimeout(() => {
    document.body.append(
      Object.assign(document.createElement("output"), { value: JSON.stringify({ outcome, violations }) }),
    );
  }, 200);
}
