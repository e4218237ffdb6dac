# Snakemake's profile for a Slurm cluster: `snakemake --profile fasta-cli/workflow/slurm ...`.
# Add slurm_partition and slurm_account to the default resources if the cluster needs them.
executor: slurm
jobs: 200
retries: 2
latency-wait: 60
rerun-incomplete: true
default-resources:
  mem_mb: 1000
  runtime: 240
