import { type Cases, type Family, type Job, type Specification, USUAL_SIZE, workloadOf } from "./case.js";
import { type Contender, isArena } from "./contenders.js";

/** All the workloads, by name. An entry file hands it to the harness, which imports none of them. */
export class Catalog {
  readonly names: readonly string[];

  constructor(private readonly families: readonly Family[]) {
    this.names = families.flatMap(({ workloads }) => Object.keys(workloads));
  }

  specificationOf(workload: string): Specification {
    return this.familyOf(workload).workloads[workload];
  }

  /** The contender's cases for the workload, among those for the rest of its folder. */
  async casesOf(contender: Contender, workload: string): Promise<Cases> {
    const load = this.familyOf(workload).contenders[isArena(contender) ? "arena" : contender];
    return load ? (await load()).cases : {};
  }

  /** Each case that the contenders have for the workload, at each size. */
  async jobsOf(workload: string, contenders: readonly Contender[], sizes?: readonly number[]): Promise<Job[]> {
    const jobs: Job[] = [];
    for (const size of sizes ?? this.specificationOf(workload).sizes ?? [USUAL_SIZE]) {
      for (const contender of contenders) {
        const keys = Object.keys(await this.casesOf(contender, workload));
        jobs.push(...keys.map((key) => ({ contender, key, size })).filter((job) => workloadOf(job) === workload));
      }
    }
    return jobs;
  }

  private familyOf(workload: string): Family {
    const family = this.families.find(({ workloads }) => workload in workloads);
    if (!family) throw new Error(`There is no workload "${workload}"`);
    return family;
  }
}
