# Rules to start from: copy this file, and change the models and ranges to those of your archive.
#   Invoke-FitAudit archive -Recurse -Rules missions.psd1 -OutputDirectory audit
# The first rule whose conditions all match a file applies, and the first acceptable model is kept. Ranges are the
# usual calibrated bands. Tolerance allows for the calibration, which would otherwise fail every bright source.
# ShiftedPoisson fits raw counts without the bias that W has on a sparse background.
@{
    Rules = @(
        @{ Name = 'Notes and pictures'; Path = '*.md', '*.log', '*.pdf', '*.png', '*.tar', '*.tar.gz'; Skip = $true }
        @{
            Name = 'Chandra ACIS'; Telescope = 'CHANDRA'; Instrument = 'ACIS*'; Range = 0.5, 7; RangeUnit = 'keV'
            Expression = 'powerlaw', 'tbabs*powerlaw', 'tbabs*(diskbb + powerlaw)'
            Abundance = 'wilm'; Tolerance = 0.03; FitStatistic = 'ShiftedPoisson'
        }
        @{
            Name = 'XMM EPIC'; Telescope = 'XMM*'; Instrument = 'EPN', 'EMOS*'; Range = 0.5, 10; RangeUnit = 'keV'
            Expression = 'powerlaw', 'tbabs*powerlaw', 'tbabs*(diskbb + powerlaw)'
            Abundance = 'wilm'; Tolerance = 0.03
        }
        @{
            Name = 'Swift XRT'; Telescope = 'SWIFT'; Instrument = 'XRT'; Range = 0.3, 10; RangeUnit = 'keV'
            Expression = 'tbabs*powerlaw', 'tbabs*(diskbb + powerlaw)'
            Abundance = 'wilm'; Tolerance = 0.03
        }
        @{
            Name = 'NICER'; Telescope = 'NICER'; Range = 0.5, 10; RangeUnit = 'keV'
            Expression = 'tbabs*powerlaw', 'tbabs*(diskbb + powerlaw)', 'tbabs*(diskbb + nthcomp)'
            Abundance = 'wilm'; Tolerance = 0.02
        }
        @{
            Name = 'eROSITA'; Telescope = 'eROSITA'; Range = 0.3, 8; RangeUnit = 'keV'
            Expression = 'tbabs*powerlaw', 'tbabs*bbody', 'tbabs*(bbody + powerlaw)'
            Abundance = 'wilm'; Tolerance = 0.05; FitStatistic = 'ShiftedPoisson'
        }
        @{
            Name = 'NuSTAR'; Telescope = 'NuSTAR'; Range = 3, 79; RangeUnit = 'keV'
            Expression = 'powerlaw', 'cutoffpl', 'tbabs*cutoffpl'
            Abundance = 'wilm'; Tolerance = 0.02
        }
        @{
            Name = 'EXOSAT ME'; Telescope = 'EXOSAT'; Instrument = 'ME'; Range = 1.5, 15; RangeUnit = 'keV'
            Expression = 'tbabs*powerlaw'
            Abundance = 'wilm'; Tolerance = 0.02
        }
        # These two missions' spectra seldom name their response. A pattern is looked for beside each spectrum.
        @{
            Name = 'ROSAT PSPC'; Telescope = 'ROSAT'; Instrument = 'PSPC*'; Response = 'pspc*.rsp'
            Range = 0.1, 2.4; RangeUnit = 'keV'
            Expression = 'tbabs*powerlaw', 'tbabs*(bbody + powerlaw)'; Abundance = 'wilm'; Tolerance = 0.05
        }
        @{
            Name = 'HXMT HE'; Telescope = 'HXMT'; Instrument = 'HE'; Response = '*HE_RSP*'; Background = '*HE_BKG*'
            Range = 28, 250; RangeUnit = 'keV'; Expression = 'powerlaw', 'cutoffpl'; Tolerance = 0.02
        }
        # A daily or burst file holds a spectrum for each slice of time, and needs a TimeRange of its own.
        @{ Name = 'GBM time series'; Path = '*glg_cspec_*', '*glg_ctime_*'; Skip = $true }
        @{
            Name = 'Fermi GBM NaI'; Instrument = 'GBM'; Path = '*_n?_*'
            Range = 10, 900; RangeUnit = 'keV'; ExcludeRange = 30, 40
            Expression = 'powerlaw', 'cutoffpl', 'grbm'; Tolerance = 0.05
        }
        # As gammapy writes them, with no telescope in the header.
        @{
            Name = 'Cherenkov telescopes'; Path = '*pha_obs*.fits*'; Range = 0.5, 30; RangeUnit = 'TeV'
            Expression = 'powerlaw'; Freeze = @{ 'powerlaw.Pivot' = '1 TeV' }; Tolerance = 0.05
        }
    )

    # To freeze the Galaxy's column or a redshift, list them with a column Object or Path:
    # Sources = 'sources.csv'
}
