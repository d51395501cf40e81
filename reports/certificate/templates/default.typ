#import "/bembench/certificate.typ": certificate
#certificate()
